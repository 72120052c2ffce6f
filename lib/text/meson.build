sources += files('case_table.c', 'folding.c', 'utf8.c', 'word_table.c')
kernel_sources += files('folding_kernels.c')
