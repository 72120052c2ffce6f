api_tests += ['multi/known.c', 'multi/properties.c']
