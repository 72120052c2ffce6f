sources += files(
  'corpus.c',
  'fallback.c',
  'level.c',
  'links.c',
  'marks.c',
  'pass.c',
  'quick.c',
  'repeats.c',
  'stretch.c',
)
kernel_sources += files('minimizers_kernels.c', 'pass_kernels.c')
