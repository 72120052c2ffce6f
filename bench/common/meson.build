divsufsort = dependency('libdivsufsort', required: false)
executable(
  'bench-common',
  files('calls.c', 'hard.c', 'heap.c', 'main.c', 'peers.c', 'texts.c'),
  c_args: divsufsort.found() ? '-DHAVE_DIVSUFSORT' : [],
  dependencies: [bench_matchers, divsufsort],
)
