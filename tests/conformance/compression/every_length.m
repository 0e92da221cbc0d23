|| Producers and consumers of compressed lists, at each length around a whole number of cells.
digest = foldl mix 7 where mix h x = (h * 31 + x) mod 1000003

pairwise (a:b:rest) = a * b : pairwise rest
pairwise rest = []

checks n = [digest [1..n], digest (map (* 3) [1..n]), digest (reverse [1..n]),
            digest (filter ((= 0) . (mod 3)) [1..n]), digest (take n [5..]),
            digest (takewhile (< n) [1..20]), digest (rep n 4), # [1..n],
            digest ([1..n] ++ [1..n]), digest (pairwise [1..n]), digest (scan (+) 0 [1..n]),
            digest (take n (iterate (* 2) 1))]

main = lay [show (checks n) | n <- [0..13]]
