project(
  'm2c',
  ['c', 'cpp'],
  version: '0.1.0',
  license: 'MIT',
  default_options: ['cpp_std=c++20', 'c_std=c99', 'optimization=2', 'debug=false', 'warning_level=2'],
)

root = include_directories('.')
fmt = dependency('fmt')
gmp = dependency('gmp')

subdir('frontend')
subdir('backend_c')
subdir('tests')
