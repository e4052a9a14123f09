library_sources += files('unfinished.c')
