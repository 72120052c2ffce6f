api_tests += ['common/properties.c']
