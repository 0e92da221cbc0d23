|| matrices: stresses transposition, inner products and elimination on lists of lists.

matrix == [[num]]

times :: matrix -> matrix -> matrix
times a b = [[sum (map2 (*) row column) mod 10007 | column <- columns] | row <- a]
            where
            columns = transpose b

power :: matrix -> num -> matrix
power a 1 = a
power a n = times half half,           if n mod 2 = 0
          = times a (times half half), otherwise
            where
            half = power a (n div 2)

|| By Gaussian elimination, for a matrix whose diagonal dominates.
determinant :: matrix -> num
determinant [] = 1.0
determinant ((p:ps):rows) = p * determinant [map2 (reduce (q / p)) ps qs | (q:qs) <- rows]
                            where
                            reduce k x y = y - k * x

sample :: num -> matrix
sample k = [[(i * j + k * i + j) mod 97 | j <- [1..16]] | i <- [1..16]]

dominant :: num -> matrix
dominant k = [[entry i j | j <- [1..40]] | i <- [1..40]]
             where
             entry i j = 1.0 + 1.0 / (k + i), if i = j
                       = 0.1 / (i + 2 * j),   otherwise

report :: num -> [[char]]
report n = ["powers " ++ show (sum [sum (map sum (power (sample k) 21)) | k <- [1..n]]),
            "determinants " ++ show (entier (sum [determinant (dominant k) | k <- [1..n]]))]

main :: [sys_message]
main = [Stdout (lay (report (numval ($* ! 1))))]
