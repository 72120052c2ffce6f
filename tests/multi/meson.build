api_tests += ['multi/known.c', 'multi/properties.c']
internal_tests += ['multi/map.c', 'multi/methods.c']
