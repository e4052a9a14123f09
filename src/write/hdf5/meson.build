library_sources += files(
  'chunks.c',
  'dream3d.c',
  'driver.c',
  'orix.c',
  'output.c',
  'result.c',
  'tables.c',
)
