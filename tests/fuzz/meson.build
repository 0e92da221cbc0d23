# These link only with clang. tests/run_fuzz.py builds them in a folder of their own.
foreach stage : ['lexer', 'parser', 'checker']
  executable(
    stage + '_fuzzer',
    stage + '_fuzzer.cpp',
    dependencies: frontend,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
