api_tests += ['multi/adversarial.c', 'multi/edges.c', 'multi/known.c', 'multi/properties.c']
internal_tests += ['multi/fallback.c', 'multi/map.c', 'multi/methods.c']
work_tests += ['multi/work.c']
