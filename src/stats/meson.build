library_sources += files(
  'kernels/avx2.c',
  'kernels/avx512.c',
  'kernels/portable.c',
  'kernels/scalar.c',
  'kernels/select.c',
  'law.c',
  'sample.c',
  'sampling.c',
)
