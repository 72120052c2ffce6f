executable(
  'bench-search',
  files('adversarial.c', 'main.c', 'texts.c'),
  dependencies: bench_matchers,
  override_options: file_by_file,
)
