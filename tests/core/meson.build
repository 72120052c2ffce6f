api_tests += ['core/status.c']
internal_tests += ['core/compare.c', 'core/isa.c']
