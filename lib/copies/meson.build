sources += files('copies.c', 'cover.c', 'finder.c', 'remainder.c', 'runs.c', 'sources.c')
kernel_sources += files('finder_kernels.c', 'runs_kernels.c')
