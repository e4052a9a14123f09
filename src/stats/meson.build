library_sources += files(
  'kernels/scalar.c',
  'kernels/select.c',
  'law.c',
  'sample.c',
  'sampling.c',
)
