backend_sources += files('cheap.cpp', 'compile.cpp', 'flow.cpp', 'kinds.cpp', 'print.cpp', 'schemes.cpp')
