unit_sources += files('modules_test.cpp')
