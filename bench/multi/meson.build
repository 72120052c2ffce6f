executable('bench-multi', 'hard.c', 'main.c', 'sets.c', dependencies: bench_matchers)
