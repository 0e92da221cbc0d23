|| The output of a command is read as it is needed, though its status waits.
main = show (#out + status) ++ "\n"
       where (out, errors, status) = system ("head -c " ++ $* ! 1 ++ " /dev/zero")
