unit_sources += files(
  'compress_test.cpp',
  'optimised.cpp',
  'simplify_test.cpp',
  'specialise_test.cpp',
  'strictness_test.cpp',
)
