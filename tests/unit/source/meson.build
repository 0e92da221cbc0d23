unit_sources += files('source_test.cpp')
