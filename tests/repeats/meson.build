api_tests += ['repeats/known.c', 'repeats/properties.c']
internal_tests += ['repeats/methods.c']
