library_sources += files(
  'frames.c',
  'grid.c',
  'scan.c',
  'stored.c',
)
