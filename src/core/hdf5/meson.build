library_sources += files(
  'input.c',
  'library.c',
  'values.c',
)
