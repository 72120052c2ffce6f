executable('bench-hasher', 'hasher.c', dependencies: bench_support)
