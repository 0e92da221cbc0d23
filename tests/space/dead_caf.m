|| A top-level list is let go once the last code that names it has started on it.
first, second, third :: [num]
first = [1..size]
second = map (* 2) [1..size]
third = map (* 3) [1..size]
report :: [num] -> [char]
report xs = show (last xs) ++ "\n"
main = [Stdout (report first), Stdout (report second), Stdout (report third)]
size = numval ($* ! 1)
