library_sources += files(
  'hdf5_reader.c',
  'labels.c',
  'search.c',
)
