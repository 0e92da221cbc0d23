|| Lists whose full cells do not line up, and walks that end in the middle of a cell.
digest = foldl mix 7 where mix h x = (h * 31 + x) mod 1000003

checks k = [digest (map2 (*) (drop k [1..20]) [1..15]),
            digest (map2 (-) [1..17] (rep k 0 ++ [1..11])),
            digest (dropwhile (< k) [1..9]),
            digest [a * b + c | (a, b, c) <- zip3 (0 : [1..12]) [1..12] (drop k [1..12])]]

main = lay [show (checks k) | k <- [0..9]]
