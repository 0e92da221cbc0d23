frontend_sources += files(
  'call_graph.cpp',
  'optimise.cpp',
  'pass_table.cpp',
)
