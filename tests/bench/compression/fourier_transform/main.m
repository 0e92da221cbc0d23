|| The fast Fourier transform, by decimation in frequency.

complex ::= Complex num num

plus (Complex a b) (Complex c d) = Complex (a + c) (b + d)
minus (Complex a b) (Complex c d) = Complex (a - c) (b - d)
times (Complex a b) (Complex c d) = Complex (a * c - b * d) (a * d + b * c)
norm (Complex a b) = a * a + b * b

|| The frequencies come out with the bits of their numbers reversed.
transform :: num -> [complex] -> [complex]
transform 1 xs = xs
transform size xs = transform half (map2 plus low high) ++ transform half turned
                    where
                    half = size div 2
                    low = take half xs
                    high = drop half xs
                    turned = map2 times (map2 minus low high) (iterate (times root) (Complex 1 0))
                    root = Complex (cos (pi / half)) (-sin (pi / half))

|| By Parseval's theorem this is the sum of the squares of the signal.
trial :: num -> num
trial seed = entier (sum (map norm (transform size signal)) / size + 0.5)
             where
             size = 512
             signal = [Complex ((i * i + seed * i) mod 17) 0 | i <- [1..size]]

main = show (sum (map trial [1..numval ($* ! 1)])) ++ "\n"
