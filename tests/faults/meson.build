fault_jobs = declare_dependency(
  link_with: static_library(
    'fault_jobs',
    files('chunker_jobs.c', 'copies_jobs.c'),
    files('common_jobs.c', 'hasher_jobs.c', 'jobs.c', 'repeats_jobs.c', 'scan_jobs.c', 'text_jobs.c'),
    dependencies: [test_support, librk_internal_dep],
    override_options: file_by_file,
  ),
  dependencies: [test_support, librk_internal_dep, dependency('threads')],
)

# Each program, and the functions of the C library that it stands in for.
fault_tests = {'stack': [], 'threads': []}
if host_machine.system() == 'linux' and cc.links('int main(void) { return 0; }', args: '-Wl,--wrap=free')
  fault_tests += {
    'allocation': ['malloc', 'calloc', 'realloc', 'aligned_alloc', 'free'],
    'entropy': ['syscall', 'open64', 'getauxval', 'time', 'clock'],
    'pages': ['mmap64', 'munmap', 'malloc', 'free'],
  }
endif

foreach name, wrapped : fault_tests
  wrap_args = []
  foreach function : wrapped
    wrap_args += '-Wl,--wrap=' + function
  endforeach
  test_programs += executable('faults-' + name, name + '.c', dependencies: fault_jobs, link_args: wrap_args)
endforeach
