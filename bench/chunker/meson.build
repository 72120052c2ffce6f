# The baseline shares the library's Gear table, which is not exported.
executable(
  'bench-chunker',
  files('baseline.c', 'inputs.c', 'main.c', 'measure.c', 'speed.c', 'storage.c'),
  files('../../lib/chunker/gear_table.c'),
  include_directories: private_includes,
  dependencies: bench_support,
  override_options: file_by_file,
)
