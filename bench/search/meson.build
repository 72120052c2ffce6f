executable('bench-search', 'hard.c', 'main.c', 'texts.c', dependencies: bench_matchers)
