api_tests += []
