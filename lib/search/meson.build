sources += files(
  'adaptive.c',
  'column.c',
  'direct.c',
  'engine.c',
  'overlap.c',
  'pattern.c',
  'prefilter.c',
  'sampler.c',
  'search.c',
)
kernel_sources += files('direct_kernels.c', 'probe_kernels.c')
