# tests/fuzz/run builds these.
fuzz_args = test_args + ['-DTESTS_FUZZING']
fuzz_deps = [check_dep.partial_dependency(compile_args: true), librk_internal_dep]
fuzz_support = static_library(
  'fuzz_support',
  support_sources + files('input.c'),
  c_args: fuzz_args,
  include_directories: include_directories('..'),
  dependencies: fuzz_deps,
  build_by_default: false,
  override_options: file_by_file,
)

foreach name : fuzz_targets
  executable(
    'fuzz-' + name,
    name + '.c',
    c_args: fuzz_args,
    include_directories: include_directories('..'),
    link_with: fuzz_support,
    link_args: ['-fsanitize=fuzzer', '-Wl,--undefined=LLVMFuzzerTestOneInput'],
    dependencies: fuzz_deps,
    build_by_default: false,
  )
endforeach
