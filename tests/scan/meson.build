api_tests += ['scan/protocol.c', 'scan/reference.c']
