frontend_sources += files('check.cpp', 'core.cpp', 'primitives.cpp', 'print.cpp')
