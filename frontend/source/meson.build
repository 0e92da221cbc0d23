frontend_sources += files(
  'diagnostics.cpp',
  'encoding.cpp',
  'excerpt.cpp',
  'files.cpp',
  'near_miss.cpp',
  'render_json.cpp',
  'render_text.cpp',
  'sources.cpp',
  'wording.cpp',
)
