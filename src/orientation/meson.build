library_sources += files(
  'crystal.c',
  'euler.c',
  'symmetry.c',
)
subdir('ipf')
