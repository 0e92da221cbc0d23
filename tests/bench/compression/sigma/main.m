|| Sums of series. Each list has two consumers, so that fusion cannot remove it.

|| n times the sum of the squares, less the square of the sum.
spread :: [num] -> num
spread xs = # xs * sum (map square xs) - square (sum xs)
            where square x = x * x

main = show (sum [spread [n..n + 900 + n mod 200] mod 1000003 | n <- [1..numval ($* ! 1)]]) ++ "\n"
