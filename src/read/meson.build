library_sources += files(
  'capacity.c',
  'points.c',
  'symmetry_codes.c',
  'text/words.c',
)
subdir('hdf5')
