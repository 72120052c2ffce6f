api_tests += ['search/known.c', 'search/properties.c']
