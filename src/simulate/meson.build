library_sources += files(
  'material.c',
  'microstructure.c',
  'options.c',
  'simulate.c',
)
