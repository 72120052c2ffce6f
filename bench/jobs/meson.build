executable('bench-jobs', 'cells.c', 'inputs.c', 'main.c', dependencies: bench_matchers)
