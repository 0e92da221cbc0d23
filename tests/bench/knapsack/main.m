|| knapsack: stresses dynamic programming over rows of numbers, each made from the one before.

item == (num, num)

items :: num -> [item]
items seed = take 60 (pairs (tl (iterate next seed)))
             where
             next x = x * 48271 mod 2147483647
             pairs (a:b:rest) = (1 + a mod 50, 1 + b mod 100) : pairs rest

add :: [num] -> item -> [num]
add row (weight, value) = take weight row ++ map2 better (drop weight row) row
                          where
                          better without lighter = max2 without (lighter + value)

best :: num -> [item] -> num
best capacity = last . foldl add (rep (capacity + 1) 0)

main :: [sys_message]
main = [Stdout (lay ["value " ++ show (sum [best 500 (items s) | s <- [1..numval ($* ! 1)]])])]
