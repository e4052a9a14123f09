library_sources += files(
  'header.c',
  'input.c',
  'library.c',
  'shape.c',
  'values.c',
)
