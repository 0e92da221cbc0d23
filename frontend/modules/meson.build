frontend_sources += files(
  'interface.cpp',
  'load.cpp',
  'resolve_definition.cpp',
  'resolve_expression.cpp',
  'resolve_name.cpp',
  'resolve_pattern.cpp',
  'resolve_script.cpp',
  'resolve_type.cpp',
  'scope.cpp',
  'script_files.cpp',
  'type_cycles.cpp',
  'typenames.cpp',
)
