|| spectral_norm: stresses floats in lists, in the power method on an implicit matrix.

entry :: num -> num -> num
entry i j = 1 / ((i + j) * (i + j + 1) div 2 + i + 1)

multiply :: (num -> num -> num) -> [num] -> [num]
multiply a v = [sum [a i j * x | (j, x) <- zip2 [0..] v] | i <- index v]

step :: [num] -> [num]
step = multiply (converse entry) . multiply entry

dot :: [num] -> [num] -> num
dot u v = sum (map2 (*) u v)

norm :: num -> num
norm size = sqrt (dot u v / dot v v)
            where
            v = iterate step (rep size 1.0) ! 19
            u = step v

main :: [sys_message]
main = [Stdout (lay ["norm " ++ show (entier (norm (numval ($* ! 1)) * 1000000000))])]
