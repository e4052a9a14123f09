library_sources += files(
  'crystal.c',
  'csl.c',
  'euler.c',
  'symmetry.c',
)
subdir('ipf')
