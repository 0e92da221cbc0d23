queens 0 = [[]]
queens n = [q : board | board <- queens (n - 1); q <- [1 .. 8]; safe q board]
safe q board = and [q ~= c & abs (q - c) ~= d | (d, c) <- zip2 [1 ..] board]

main = show (# queens 8) ++ "\n"
