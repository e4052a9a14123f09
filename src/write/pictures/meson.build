library_sources += files(
  'choices.c',
  'jobs.c',
  'layer.c',
  'lines.c',
  'maps.c',
  'png_encoder.c',
  'raster.c',
  'scale.c',
  'view.c',
)
subdir('figures')
