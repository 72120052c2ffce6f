api_tests += ['core/status.c']
internal_tests += ['core/compare.c', 'core/isa.c', 'core/many.c']
scalar_tests += ['core-many']
work_tests += ['core/debug.c']
