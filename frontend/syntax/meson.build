frontend_sources += files(
  'advice.cpp',
  'cursor.cpp',
  'haskell.cpp',
  'lexer.cpp',
  'parse_definition.cpp',
  'parse_expression.cpp',
  'parse_script.cpp',
  'parse_type.cpp',
  'print.cpp',
  'scan_literal.cpp',
  'spelling.cpp',
  'stray_text.cpp',
)
