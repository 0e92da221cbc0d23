|| Guards, `seq` and fields already matched all see the old contents.
onto [] acc = acc
onto cell@(x:xs) acc = onto xs cell@(x:acc)
guarded xs = flipped, if hd xs < last xs
           = xs, otherwise
             where flipped = onto xs []
replaced cell@(x:xs) = bigger, if sum cell > 9
                     = smaller, otherwise
                       where
                       bigger = cell@(0 : xs)
                       smaller = cell@(x + 9 : xs)
late whole@(x:xs) = hd (onto whole []) + x
cyclic cell@(x:xs) = take 3 ys where ys = cell@(x + 1 : ys)
main = lay (map show [guarded [1..3], guarded [3, 2, 1], replaced [1..3], replaced [1..4],
                      [late [1..5]], cyclic [1, 5]])
