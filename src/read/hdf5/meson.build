library_sources += files(
  'labels.c',
  'search.c',
)
