subdir('paper')
subdir('detection')
subdir('speed')
