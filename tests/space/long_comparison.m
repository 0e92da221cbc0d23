|| Comparing lists takes neither stack nor heap, wherever in a value they are.
main = show (([1..size], 'a') < ([1..size], 'b'), [[1..size]] = [[1..size + 1]]) ++ "\n"
size = numval ($* ! 1)
