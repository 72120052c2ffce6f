api_tests += ['common/known.c', 'common/properties.c', 'common/statuses.c']
internal_tests += ['common/fallbacks.c', 'common/parts.c']
