# The whole archive is linked and exported, since the matchers look some calls up by name.
executable(
  'bench-methods',
  files('../grid/halves.c', '../grid/lists.c', 'main.c'),
  c_args: library_args,
  dependencies: bench_cells,
  export_dynamic: true,
  include_directories: private_includes,
  link_whole: librk_internal,
  override_options: file_by_file,
)
