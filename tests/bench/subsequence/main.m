|| subsequence: stresses dynamic programming with rows that are defined in terms of themselves.

|| The length of the longest common subsequence.
common :: [num] -> [num] -> num
common xs ys = last (foldl step (rep (# ys + 1) 0) xs)
               where
               step above x = row
                              where
                              row = 0 : map (cell x) (zip4 ys above (tl above) row)
               cell x (y, corner, up, left) = corner + 1,   if x = y
                                            = max2 up left, otherwise

|| The least number of insertions, deletions and changes.
distance :: [num] -> [num] -> num
distance xs ys = last (foldl step [0..# ys] xs)
                 where
                 step (d:ds) x = scan (cell x) (d + 1) (zip3 ys (d:ds) ds)
                 cell x left (y, corner, up) = min [up + 1, left + 1, corner + cost x y]
                 cost x y = 0, if x = y
                          = 1, otherwise

sample :: num -> [num]
sample seed = [r div 16 mod 4 | r <- take 120 (tl (iterate next seed))]
              where
              next x = x * 48271 mod 2147483647

report :: num -> [[char]]
report n = ["common " ++ show (sum [common (sample k) (sample (k + n)) | k <- [1..n]]),
            "distance " ++ show (sum [distance (sample k) (sample (k + n)) | k <- [1..n]])]

main :: [sys_message]
main = [Stdout (lay (report (numval ($* ! 1))))]
