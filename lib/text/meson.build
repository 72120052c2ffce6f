sources += files('case_table.c', 'utf8.c', 'word_table.c')
