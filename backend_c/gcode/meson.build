backend_sources += files(
  'cheap.cpp',
  'compile.cpp',
  'early_exit.cpp',
  'flow.cpp',
  'kinds.cpp',
  'print.cpp',
  'repeats.cpp',
  'schemes.cpp',
  'sharing.cpp',
)
