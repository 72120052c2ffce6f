executable('bench-search', 'adversarial.c', 'main.c', 'texts.c', dependencies: bench_matchers)
