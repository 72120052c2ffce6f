bench_support = declare_dependency(
  link_with: static_library(
    'bench_support',
    files('support/baselines.c', 'support/harness.c', 'support/memo.c'),
    c_args: '-D_GNU_SOURCE',
    include_directories: public_includes,
    override_options: file_by_file,
  ),
  compile_args: '-D_GNU_SOURCE',
  include_directories: include_directories('.'),
  dependencies: [librk_dep, cc.find_library('m')],
)

subdir('matchers')
subdir('cells')

# Each part builds a program named bench-<part>.
subdir('grid')
subdir('methods')
subdir('jobs')
subdir('hasher')
subdir('search')
subdir('multi')
subdir('common')
subdir('repeats')
subdir('copies')
subdir('chunker')
