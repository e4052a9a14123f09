library_sources += files(
  'analysis.c',
  'fit.c',
  'options.c',
  'tables.c',
)
