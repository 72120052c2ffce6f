sources += files(
  'corpus.c',
  'fallback.c',
  'fingerprints.c',
  'links.c',
  'marks.c',
  'repeats.c',
  'rounds.c',
)
kernel_sources += files('minimizers_kernels.c', 'sweep_kernels.c')
