sources += files('adapt.c', 'pattern.c', 'sampler.c', 'search.c', 'walk.c')
kernel_sources += files('probe_kernels.c')
