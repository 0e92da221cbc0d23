# Every configuration compiles all of rts_sources; the macros of m2_config.h choose among them.
rts_headers = files(
  'm2.h',
  'm2_config.h',
  'm2_machine.h',
  'm2_number.h',
  'm2_primitives.h',
  'm2_value.h',
)
rts_sources = files()
