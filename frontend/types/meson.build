frontend_sources += files('type.cpp')
