library_sources += files(
  'file.c',
)
subdir('hdf5')
subdir('pictures')
subdir('exports')
