library_sources += files(
  'points.c',
  'symmetry_codes.c',
  'text/words.c',
)
subdir('hdf5')
