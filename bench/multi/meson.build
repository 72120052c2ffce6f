if fs.read('../../lib/multi/meson.build').contains('.c')
  executable('bench-multi', 'hard.c', 'main.c', 'sets.c', dependencies: bench_matchers)
endif
