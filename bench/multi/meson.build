executable(
  'bench-multi',
  files('adversarial.c', 'flags.c', 'main.c', 'regressions.c', 'sets.c'),
  dependencies: bench_matchers,
  override_options: file_by_file,
)
