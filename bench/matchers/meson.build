# What bench-jobs, bench-search and bench-multi share. A peer that is not installed is left out.
matcher_args = []
matcher_deps = [bench_support, cc.find_library('dl', required: false)]

hyperscan = dependency('libhs', required: false)
if hyperscan.found()
  matcher_args += '-DHAVE_HYPERSCAN'
  matcher_deps += hyperscan
endif

fs = import('fs')
rustc = find_program('rustc', required: false)
memchr_source = '/usr/share/cargo/registry/memchr-2.5.0/src/lib.rs'
aho_corasick_source = '/usr/share/cargo/registry/aho-corasick-0.7.19/src/lib.rs'
if rustc.found() and fs.exists(memchr_source) and fs.exists(aho_corasick_source)
  compile_rust = [rustc, '--edition=2018', '-Copt-level=3', '-Ccodegen-units=1', '-Cpanic=abort']
  compile_rust += ['-L', meson.current_build_dir(), '@INPUT0@', '-o', '@OUTPUT@']
  compile_crate = compile_rust + ['--crate-type=rlib', '--cap-lints=allow', '--cfg=feature="std"']

  # Without these, which its build.rs would set, memchr has no vector code.
  memchr_cfgs = []
  if host_machine.cpu_family() == 'x86_64'
    foreach feature : ['simd', 'sse2', 'sse42', 'avx']
      memchr_cfgs += '--cfg=memchr_runtime_' + feature
    endforeach
  endif

  memchr_crate = custom_target(
    input: memchr_source,
    output: 'libmemchr.rlib',
    command: compile_crate + memchr_cfgs + ['--crate-name=memchr'],
  )
  aho_corasick_crate = custom_target(
    input: [aho_corasick_source, memchr_crate],
    output: 'libaho_corasick.rlib',
    command: compile_crate + ['--crate-name=aho_corasick', '--extern=memchr=@INPUT1@'],
  )
  rust_shim = custom_target(
    input: ['shim.rs', memchr_crate, aho_corasick_crate],
    output: 'libshim.a',
    command: compile_rust + [
      '--crate-type=staticlib',
      '-Clto',
      '--extern=memchr=@INPUT1@',
      '--extern=aho_corasick=@INPUT2@',
    ],
  )
  matcher_args += '-DHAVE_RUST_PEERS'
  matcher_deps += declare_dependency(
    link_with: rust_shim,
    dependencies: dependency('threads'),
  )
endif

bench_matchers = declare_dependency(
  link_with: static_library(
    'bench_matchers',
    files('classic.c', 'columns.c', 'compare.c', 'inputs.c', 'librk.c', 'peers.c'),
    override_options: file_by_file,
    c_args: matcher_args,
    dependencies: matcher_deps,
  ),
  dependencies: matcher_deps,
)
