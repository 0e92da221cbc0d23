|| A stream defined from itself is collected behind its consumer.
main = show (last (takewhile (<= size) counts)) ++ "\n"
       where counts = 1 : map (+ 1) counts
size = numval ($* ! 1)
