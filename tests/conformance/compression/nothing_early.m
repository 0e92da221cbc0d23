|| Filling a cell must not evaluate a head, a failing test or the rest of an input.
down k = k : down (k - 1), if 12 div k > 0

grow x = seq x (x : grow (x * x))

halves 0 = error "too far"
halves k = k : halves (k - 1)

checks k = [sum (take k (down k)), sum (take k (halves k)), # (map (1 div) [-k..k]),
            sum (take k (map (+ 1) ([1..k] ++ undef))), # (take 2 (grow (1e100 * k))),
            # (take k (iterate undef undef)), # (take k [hugenum..])]

main = lay [show (checks k) | k <- [1..9]]
