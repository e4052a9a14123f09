library_sources += files(
  'key.c',
  'many.c',
)
