|| The discrete cosine transform as a product with a matrix of cosines, and its inverse.

dot :: [num] -> [num] -> num
dot as bs = sum (map2 (*) as bs)

times :: [[num]] -> [num] -> [num]
times rows xs = map (dot xs) rows

cosine size j k = cos (pi * (j + 0.5) * k / size)

forward, backward :: num -> [[num]]
forward size = [[cosine size j k | j <- [0..size-1]] | k <- [0..size-1]]
backward size = [[weight k * cosine size j k | k <- [0..size-1]] | j <- [0..size-1]]
                where
                weight 0 = 1 / size
                weight k = 2 / size

|| Each signal comes back unchanged, so the result is a sum of squares of whole numbers.
energy :: num -> num -> num
energy size count = sum [trial seed | seed <- [1..count]]
                    where
                    there = forward size
                    back = backward size
                    trial seed = entier (dot signal (times back (times there signal)) + 0.5)
                                 where signal = [(i * i + seed * i) mod 17 | i <- [1..size]]

main = show (energy 64 (numval ($* ! 1))) ++ "\n"
