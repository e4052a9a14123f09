library_sources += files(
  'csv.c',
  'digits.c',
  'lines.c',
)
