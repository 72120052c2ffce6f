executable(
  'bench-grid',
  files('lists.c', 'main.c'),
  dependencies: bench_cells,
  override_options: file_by_file,
)
