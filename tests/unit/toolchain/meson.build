unit_sources += files('toolchain_test.cpp')
