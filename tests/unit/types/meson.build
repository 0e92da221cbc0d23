unit_sources += files('inference_test.cpp', 'uniqueness_test.cpp')
