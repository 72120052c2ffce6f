api_tests += ['hasher/known.c', 'hasher/properties.c', 'hasher/statuses.c']
internal_tests += ['hasher/arithmetic.c']
work_tests += ['hasher/work.c']
