library_sources += files(
  'files.c',
  'material.c',
  'microstructure.c',
  'options.c',
  'simulate.c',
)
