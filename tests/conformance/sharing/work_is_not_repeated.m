|| Each of these takes 2^100 steps if a suspension that is used twice is not updated.

by_name 0 x = x
by_name n x = by_name (n - 1) (pick x + pick x)

by_item 0 xs = hd xs
by_item n (x:xs) = by_item (n - 1) (pick x + pick x : xs)

by_tail 0 xs = xs
by_tail n xs = by_tail (n - 1) (0 : [second xs + hd (tl xs)])
second (a:b:rest) = pick b

by_closure 0 x = x
by_closure n x = by_closure (n - 1) (sum (map scaled [1, 1])) where scaled k = k * pick x

by_loop 0 x = x
by_loop n x = by_loop (n - 1) (add 2 0)
              where
              add 0 total = total
              add k total = add (k - 1) (total + pick x)

by_cycle n = xs ! n where xs = 1 : map2 (+) xs xs

pick x = pick x, if # $* = 0
       = x, otherwise

later f = hd (map f [100 | # $* > 0])

main = lay (map show [later name, later item, later tail, later closure, later loop, later by_cycle])
       where
       name n = by_name n 1
       item n = by_item n [1]
       tail n = second (by_tail n [0, 1])
       closure n = by_closure n 1
       loop n = by_loop n 1
