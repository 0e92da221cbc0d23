backend_sources = []
subdir('gcode')
subdir('emit')
subdir('toolchain')

backend = declare_dependency(
  link_with: static_library('backend_c', backend_sources, dependencies: frontend),
  dependencies: frontend,
)
