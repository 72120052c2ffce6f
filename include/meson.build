public_includes = include_directories('.')

public_headers = files(
  'rk/chunker.h',
  'rk/common.h',
  'rk/copies.h',
  'rk/core.h',
  'rk/hasher.h',
  'rk/multi.h',
  'rk/repeats.h',
  'rk/rk.h',
  'rk/scan.h',
  'rk/search.h',
)

if installed
  install_headers(public_headers, subdir: 'rk')
endif
