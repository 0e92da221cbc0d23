|| The selectors of a lazy pair are performed even once they are old.
cut n [] = ([], [])
cut 0 xs = ([], xs)
cut n (x:xs) = (x:before, after)
               where (before, after) = cut (n - 1) xs
|| Makes enough garbage between items for whatever waits to be promoted.
slowly x = x + # show (foldl (+) 0 (reverse [1..20000])) * 0, if x mod 100000 = 1
         = x, otherwise
main = show (last (map force (filter ((> 0) . slowly) front))) ++ " " ++ show (hd back) ++ "\n"
       where (front, back) = cut size [1..]
size = numval ($* ! 1)
