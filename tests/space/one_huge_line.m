|| `lines` does not keep a line that is being read for the sake of the lines after it.
main = show (map (#) (lines (rep (numval ($* ! 1)) 'x' ++ "\nend"))) ++ "\n"
