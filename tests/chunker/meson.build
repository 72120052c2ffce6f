api_tests += ['chunker/known.c', 'chunker/properties.c']
