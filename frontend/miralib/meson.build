frontend_sources += files('miralib.cpp')
frontend_sources += custom_target(
  input: files('stdenv.m', 'loops.m', 'partial.m', 'operators.m', 'show.m', 'readvals.m', 'system.m'),
  output: 'miralib_files.cpp',
  command: [embed_files, 'miralib_files', '@OUTPUT@', '@INPUT@'],
)
