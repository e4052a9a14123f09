library_sources += files(
  'capacity.c',
  'frames.c',
  'grid.c',
  'scan.c',
  'stored.c',
)
