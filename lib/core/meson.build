sources += files('alloc.c', 'isa.c', 'os.c', 'status.c')
kernel_sources += files('compare_kernels.c')
if debug_checks
  sources += files('debug.c')
endif
