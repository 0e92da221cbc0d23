frontend_sources += files(
  'compress.cpp',
  'flow.cpp',
  'lookahead.cpp',
  'packing.cpp',
  'selectors.cpp',
  'versions.cpp',
)
