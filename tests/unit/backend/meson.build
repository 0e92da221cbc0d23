unit_sources += files(
  'compiled.cpp',
  'emit_test.cpp',
  'gcode_test.cpp',
  'lift_test.cpp',
  'parameter_sets_test.cpp',
  'sharing_test.cpp',
)
