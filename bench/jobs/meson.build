executable(
  'bench-jobs',
  files('cells.c', 'inputs.c', 'main.c'),
  dependencies: bench_matchers,
  override_options: file_by_file,
)
