executable(
  'bench-repeats',
  files('adversarial.c', 'corpora.c', 'main.c', 'measure.c', 'suffix_array.c'),
  files('../support/heap.c', '../support/suffixes.c'),
  c_args: divsufsort.found() ? '-DHAVE_DIVSUFSORT' : [],
  dependencies: [bench_support, divsufsort],
  override_options: file_by_file,
)
