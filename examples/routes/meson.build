project('find_routes', 'c', default_options: ['c_std=c99', 'warning_level=3'])

routes = custom_target(
  input: 'routes.m',
  output: ['routes.c', 'routes.h'],
  depfile: 'routes.d',
  command: [
    find_program('m2c'),
    ['package', '--library', '--single-file', '--depfile=@DEPFILE@', '@INPUT@', '-o', '@OUTPUT0@'],
  ],
)

libm = meson.get_compiler('c').find_library('m', required: false)
executable('find_routes', 'main.c', routes, dependencies: libm)
