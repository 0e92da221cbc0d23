|| A caller keeps only what it needs after a call, whichever branch it takes.
after_head (x:xs) = x + count 0 xs + 1
count n [] = n + 1
count n (x:xs) = seq n (count (n + 1) xs)
choose flag xs ys = # xs + hd ys, if flag
                  = # ys + hd xs, otherwise
main = show (after_head [1..size]) ++ " " ++ show (choose (size > 0) [1..size div 2] [1..]) ++ "\n"
size = numval ($* ! 1)
