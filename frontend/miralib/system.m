|| The interface to the operating system.

sys_message ::= Stdout [char] | Stderr [char] | Tofile [char] [char] | Closefile [char]
                | Appendfile [char] | System [char] | Exit num | Stdoutb [char]
                | Tofileb [char] [char] | Appendfileb [char]

read, readb, filemode, getenv :: [char] -> [char]
read path = prim_read False path
readb path = prim_read True path
filemode = prim_filemode
getenv = prim_getenv

filestat :: [char] -> ((num, num), num)
filestat = prim_filestat

system :: [char] -> ([char], [char], num)
system = prim_system

|| $- and $:-
standard_input, standard_input_bytes :: [char]
standard_input = prim_stdin False
standard_input_bytes = prim_stdin True

|| $*
arguments :: [[char]]
arguments = prim_arguments ()
