library_sources += files(
  'fields.c',
  'file.c',
  'folder.c',
  'outputs.c',
  'path.c',
  'record.c',
)
subdir('hdf5')
subdir('pictures')
subdir('exports')
