if have_multi
  api_tests += ['multi/known.c', 'multi/properties.c']
endif
