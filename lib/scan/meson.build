sources += files('column.c', 'scan.c', 'seam.c')
