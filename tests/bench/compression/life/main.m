|| Conway's game on a board with dead edges. Neighbours are counted by shifting rows and columns.

board == [[num]]

shift_right edge xs = edge : xs
shift_left edge xs = drop 1 xs ++ [edge]

|| Each item combined with those on either side of it.
around :: (* -> * -> *) -> * -> [*] -> [*]
around add edge xs = map2 add (shift_right edge xs) (map2 add xs (shift_left edge xs))

generation :: num -> board -> board
generation side rows = map2 (map2 fate) rows blocks
                       where blocks = around (map2 (+)) (rep side 0) (map (around (+) 0) rows)

fate cell block = 1, if block = 3
                = cell, if block = 4
                = 0, otherwise

soup side seed = [[(x * x * y + y * y * seed + x * seed) div 7 mod 2 | x <- [1..side]] | y <- [1..side]]

trial :: num -> num
trial seed = sum (map (sum . map sum) (take 30 (iterate (generation side) (soup side seed))))
             where side = 32

main = show (sum (map trial [1..numval ($* ! 1)])) ++ "\n"
