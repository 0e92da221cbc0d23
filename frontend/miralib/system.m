|| How a program meets the operating system.

|| Each effect stands directly under its `seq`, where the optimiser knows not to move it.
obey :: [sys_message] -> ()
obey [] = ()
obey (Stdout text : rest) = seq (prim_stdout False text) (obey rest)
obey (Stdoutb bytes : rest) = seq (prim_stdout True bytes) (obey rest)
obey (Stderr text : rest) = seq (prim_stderr text) (obey rest)
obey (Tofile path text : rest) = seq (prim_tofile False path text) (obey rest)
obey (Tofileb path bytes : rest) = seq (prim_tofile True path bytes) (obey rest)
obey (Appendfile path : rest) = seq (prim_appendfile path) (obey rest)
obey (Appendfileb path : rest) = seq (prim_appendfile path) (obey rest)
obey (Closefile path : rest) = seq (prim_closefile path) (obey rest)
obey (System command : rest) = seq (prim_command command) (obey rest)
obey (Exit status : rest) = prim_exit status

|| $- and $:-
standard_input, standard_input_bytes :: [char]
standard_input = prim_stdin False
standard_input_bytes = prim_stdin True

|| $*
arguments :: [[char]]
arguments = prim_arguments ()
