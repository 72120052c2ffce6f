sources += files('rolling.c')
