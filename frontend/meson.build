frontend_sources = []
subdir('source')
subdir('syntax')
subdir('modules')
subdir('types')
subdir('core')
subdir('lower')
subdir('miralib')
subdir('optimise')
subdir('lift')

frontend = declare_dependency(
  link_with: static_library('frontend', frontend_sources, include_directories: root, dependencies: [fmt, gmp]),
  include_directories: root,
  dependencies: [fmt, gmp],
)
