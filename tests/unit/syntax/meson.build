unit_sources += files('syntax_test.cpp')
