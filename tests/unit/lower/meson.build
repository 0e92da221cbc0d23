unit_sources += files('lower_test.cpp')
