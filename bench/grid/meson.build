executable(
  'bench-grid',
  files('halves.c', 'lists.c', 'main.c'),
  dependencies: bench_cells,
  override_options: file_by_file,
)
