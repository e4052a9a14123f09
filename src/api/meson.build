library_sources += files('unfinished.c')
library_sources += files('fit.c')
