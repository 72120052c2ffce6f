sources += files(
  'cursor.c',
  'echo.c',
  'filter.c',
  'folded.c',
  'folded_scan.c',
  'ladder.c',
  'map.c',
  'multi.c',
  'patterns.c',
  'plan.c',
  'resolve.c',
  'sort.c',
  'trie.c',
)
kernel_sources += files('filter_kernels.c', 'ladder_kernels.c', 'trie_kernels.c')
