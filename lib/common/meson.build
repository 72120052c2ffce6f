sources += files(
  'best.c',
  'common.c',
  'cursor.c',
  'extender.c',
  'grams.c',
  'index.c',
  'lce.c',
  'queue.c',
  'region.c',
  'runs.c',
  'sampling.c',
  'sweep.c',
  'table.c',
  'window_index.c',
)
kernel_sources += files('dot_plot_kernels.c')
