divsufsort = dependency('libdivsufsort', required: false)
executable(
  'bench-common',
  files('adversarial.c', 'calls.c', 'heap.c', 'main.c', 'peers.c', 'short.c', 'texts.c'),
  files('../support/heap.c', '../support/suffixes.c'),
  c_args: divsufsort.found() ? '-DHAVE_DIVSUFSORT' : [],
  dependencies: [bench_matchers, divsufsort],
  override_options: file_by_file,
)
