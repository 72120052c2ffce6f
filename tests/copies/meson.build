api_tests += ['copies/known.c', 'copies/properties.c', 'copies/statuses.c']
scalar_tests += ['copies-statuses']
internal_tests += ['copies/methods.c']
work_tests += ['copies/work.c']
