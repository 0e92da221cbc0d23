-- subsequence: stresses dynamic programming with rows that are defined in terms of themselves.

import Data.List (foldl', zip4)
import System.Environment (getArgs)

-- The length of the longest common subsequence.
common :: [Int] -> [Int] -> Int
common xs ys = last (foldl' step (replicate (length ys + 1) 0) xs)
  where
    step above x = row
      where
        row = 0 : map (cell x) (zip4 ys above (tail above) row)
    cell x (y, corner, up, left) | x == y = corner + 1
                                 | otherwise = max up left

-- The least number of insertions, deletions and changes.
distance :: [Int] -> [Int] -> Int
distance xs ys = last (foldl' step [0..length ys] xs)
  where
    step (d:ds) x = scanl (cell x) (d + 1) (zip3 ys (d:ds) ds)
    cell x left (y, corner, up) = minimum [up + 1, left + 1, corner + cost x y]
    cost x y | x == y = 0
             | otherwise = 1

sample :: Int -> [Int]
sample seed = [r `div` 16 `mod` 4 | r <- take 120 (tail (iterate next seed))]
  where
    next x = x * 48271 `mod` 2147483647

report :: Int -> [String]
report n = ["common " ++ show (sum [common (sample k) (sample (k + n)) | k <- [1..n]]),
            "distance " ++ show (sum [distance (sample k) (sample (k + n)) | k <- [1..n]])]

main :: IO ()
main = getArgs >>= \args -> putStr (unlines (report (read (head args))))
