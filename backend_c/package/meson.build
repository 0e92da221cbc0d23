backend_sources += files(
  'amalgamate.cpp',
  'depfile.cpp',
  'interface.cpp',
  'names.cpp',
  'package.cpp',
  'type_table.cpp',
)
package_templates = files('../../LICENSE')
foreach kind : ['library', 'program']
  foreach name : ['CMakeLists.txt', 'Makefile', 'README.md', 'meson.build']
    package_templates += files('templates' / kind + '.' + name)
  endforeach
endforeach
backend_sources += custom_target(
  input: package_templates,
  output: 'package_templates.cpp',
  command: [embed_files, 'package_templates', '@OUTPUT@', '@INPUT@'],
)
