api_tests += ['copies/properties.c']
internal_tests += ['copies/methods.c']
