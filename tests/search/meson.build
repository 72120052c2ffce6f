api_tests += ['search/known.c', 'search/properties.c']
internal_tests += ['search/methods.c']
