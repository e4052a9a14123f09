library_sources += files(
  'kernels/scalar.c',
  'kernels/select.c',
  'sample.c',
  'sampling.c',
)
