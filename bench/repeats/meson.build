# The benchmark of copies has the same inputs and the same peer.
repeats_shared = declare_dependency(
  sources: files('inputs.c', 'measure.c', 'suffix_array.c', '../support/heap.c', '../support/suffixes.c'),
  compile_args: divsufsort.found() ? '-DHAVE_DIVSUFSORT' : [],
  dependencies: [bench_support, divsufsort],
)

executable(
  'bench-repeats',
  files('adversarial.c', 'corpora.c', 'main.c'),
  dependencies: repeats_shared,
  override_options: file_by_file,
)
