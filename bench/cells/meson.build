# What bench-grid, bench-methods and bench-jobs share.
bench_cells = declare_dependency(
  link_with: static_library(
    'bench_cells',
    files('cells.c', 'table.c'),
    dependencies: bench_matchers,
    override_options: file_by_file,
  ),
  dependencies: bench_matchers,
)
