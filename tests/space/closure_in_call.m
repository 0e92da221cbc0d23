|| A function value that is running does not keep the list that it holds.
adders xs = [(+ 1), add_length xs, const 0]
add_length xs n = # xs + n
main = show ((adders [1..size] ! (1 + size mod 1)) 1) ++ "\n"
size = numval ($* ! 1)
