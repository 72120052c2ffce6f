sources += files('chunker.c', 'fastcdc.c', 'gear_table.c', 'maxima.c')
kernel_sources += files('records_kernels.c')
