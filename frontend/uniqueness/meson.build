frontend_sources += files('definitions.cpp', 'explain.cpp', 'expressions.cpp', 'graph.cpp', 'shapes.cpp', 'uses.cpp')
