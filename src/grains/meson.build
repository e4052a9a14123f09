library_sources += files(
  'analyse.c',
  'angles.c',
  'boundaries.c',
  'columns.c',
  'deviations.c',
  'fit_region.c',
  'groups.c',
  'labels.c',
  'partition.c',
  'result.c',
  'segment.c',
  'shapes.c',
)
