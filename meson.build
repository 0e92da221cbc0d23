project(
  'm2c',
  ['c', 'cpp'],
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: [
    'cpp_std=c++20',
    'c_std=c99',
    'optimization=2',
    'debug=false',
    'warning_level=2',
    # Each folder is one target and is compiled as one unit, so its headers are parsed once.
    'unity=on',
    'unity_size=1000',
  ],
)

root = include_directories('.')
fmt = dependency('fmt')
gmp = dependency('gmp')
xxhash = dependency('libxxhash')
embed_files = find_program('tools/embed_files.py')

subdir('rts')
subdir('frontend')
subdir('backend_c')
subdir('tests')
