|| Endless lists, each defined in terms of itself. Only what is printed is computed.

fibonacci :: [num]
fibonacci = 0 : 1 : map2 (+) fibonacci (tl fibonacci)

|| Each candidate is tried against the primes that the list already holds.
primes :: [num]
primes = 2 : filter is_prime [3,5..]
         where
         is_prime n = and [n mod p ~= 0 | p <- takewhile ((<= n) . (^ 2)) primes]

|| The numbers with no prime factor above 5, in order.
hamming :: [num]
hamming = 1 : foldr1 union [map (* factor) hamming | factor <- [2, 3, 5]]
          where
          union (x:xs) (y:ys) = x : union xs (y:ys), if x < y
                              = y : union (x:xs) ys, if x > y
                              = x : union xs ys, otherwise

pascal :: [[num]]
pascal = [row | row <- [1], map2 (+) (0 : row) (row ++ [0]) ..]

main = lay [ "Fibonacci number 200: " ++ shownum (fibonacci ! 200)
           , "prime number 10000: " ++ shownum (primes ! 9999)
           , "Hamming number 1691: " ++ shownum (hamming ! 1690)
           , "row 8 of Pascal's triangle: " ++ show (pascal ! 8)
           ]
