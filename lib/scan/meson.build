sources += files('scan.c')
