library_sources += files(
  'columns.c',
  'result.c',
)
