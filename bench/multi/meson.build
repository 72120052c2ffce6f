executable(
  'bench-multi',
  files('adversarial.c', 'awkward.c', 'cliff_inputs.c', 'cliffs.c', 'flags.c', 'main.c'),
  files('regressions.c', 'sets.c'),
  dependencies: bench_matchers,
  override_options: file_by_file,
)
