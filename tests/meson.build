check_dep = dependency('check', required: get_option('tests'))
if not check_dep.found()
  # With no test at all, `meson test` would succeed.
  missing = executable('check-is-missing', 'support/missing.c', build_by_default: false)
  test('install Check, then run meson setup --reconfigure', missing)
  subdir_done()
endif

# Each module names its test files, one program each. API tests see only the public headers and
# link the installed kind of library; internal ones link its objects. Those that count
# work are internal, and need a debug build. Slow tests and fuzz targets are named here too.
api_tests = []
internal_tests = []
work_tests = []
# Programs to which the instruction set makes no difference run only once.
scalar_tests = []
slow_tests = ['large']
fuzz_targets = ['hasher', 'search', 'multi', 'text', 'common', 'repeats', 'copies']
subdir('core')
subdir('hasher')
subdir('scan')
subdir('text')
subdir('search')
subdir('multi')
subdir('common')
subdir('repeats')
subdir('copies')
subdir('chunker')

support_sources = files(
  'support/column.c',
  'support/guard.c',
  'support/planting.c',
  'support/reference.c',
  'support/sets.c',
  'support/stream.c',
  'support/texts.c',
  'support/verify_multi.c',
  'support/verify_search.c',
  'text/draw.c',
  'text/reference.c',
  'text/verify.c',
)

# Before release 2.19, glibc knows only the second name.
test_args = ['-D_DEFAULT_SOURCE', '-D_BSD_SOURCE'] + unicode_args
if cc.get_id() == 'clang'
  # Only the library's own paths should steer a fuzzer, or pay for it.
  test_args += '-fno-sanitize=fuzzer-no-link'
endif
test_support = declare_dependency(
  link_with: static_library(
    'test_support',
    support_sources + files('support/main.c'),
    c_args: test_args,
    include_directories: public_includes,
    dependencies: check_dep,
    override_options: file_by_file,
  ),
  compile_args: test_args,
  include_directories: include_directories('.'),
  dependencies: check_dep,
)

librk_internal_dep = declare_dependency(
  link_with: librk_internal,
  compile_args: library_args,
  include_directories: [public_includes, private_includes],
)

test_programs = []
foreach path : api_tests + internal_tests + (debug_checks ? work_tests : [])
  test_programs += executable(
    path.split('.')[0].replace('/', '-'),
    path,
    c_args: path == 'core/isa.c' ? emulation_args : [],
    dependencies: [test_support, path in api_tests ? librk_dep : librk_internal_dep],
  )
endforeach
subdir('faults')

foreach program : test_programs
  foreach isa : program.name() in scalar_tests ? ['portable'] : isa_names
    test(program.name() + '-' + isa, program, env: {'RK_ISA': isa}, suite: isa, timeout: 600)
  endforeach
endforeach

subdir('cli')
subdir('examples')
if get_option('slow_tests') and cc.sizeof('size_t') == 8
  subdir('slow')
endif
if cc.get_id() == 'clang'
  subdir('fuzz')
endif
