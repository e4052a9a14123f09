library_sources += files(
  'colour_bar.c',
  'figures.c',
  'key_panel.c',
  'legend.c',
  'map_figure.c',
  'outline.c',
  'page.c',
  'pen.c',
  'pole_density.c',
  'pole_figure.c',
)
