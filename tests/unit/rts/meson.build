unit_sources += files()
unit_dependencies = []
