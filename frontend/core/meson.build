frontend_sources += files('core.cpp', 'primitives.cpp')
