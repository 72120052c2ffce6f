sources += files('grams.c', 'hasher.c', 'modular.c', 'polynomial.c', 'rolling.c', 'windows.c')
kernel_sources += files('dot_kernels.c', 'windows_kernels.c')
