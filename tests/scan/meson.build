api_tests += ['scan/column.c', 'scan/protocol.c', 'scan/reference.c']
