subdir('paper')
subdir('speed')
