unit_sources += files(
  'optimised.cpp',
  'simplify_test.cpp',
  'specialise_test.cpp',
  'strictness_test.cpp',
)
