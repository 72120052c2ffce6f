executable(
  'bench-jobs',
  files('inputs.c', 'main.c'),
  dependencies: bench_cells,
  override_options: file_by_file,
)
