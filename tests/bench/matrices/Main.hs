-- matrices: stresses transposition, inner products and elimination on lists of lists.

import Data.List (transpose)
import System.Environment (getArgs)

times :: [[Int]] -> [[Int]] -> [[Int]]
times a b = [[sum (zipWith (*) row column) `mod` 10007 | column <- columns] | row <- a]
  where
    columns = transpose b

power :: [[Int]] -> Int -> [[Int]]
power a 1 = a
power a n | n `mod` 2 == 0 = times half half
          | otherwise = times a (times half half)
  where
    half = power a (n `div` 2)

-- By Gaussian elimination, for a matrix whose diagonal dominates.
determinant :: [[Double]] -> Double
determinant [] = 1.0
determinant ((p:ps):rows) = p * determinant [zipWith (reduce (q / p)) ps qs | (q:qs) <- rows]
  where
    reduce k x y = y - k * x

sample :: Int -> [[Int]]
sample k = [[(i * j + k * i + j) `mod` 97 | j <- [1..16]] | i <- [1..16]]

dominant :: Int -> [[Double]]
dominant k = [[entry i j | j <- [1..40]] | i <- [1..40]]
  where
    entry i j | i == j = 1.0 + 1.0 / fromIntegral (k + i)
              | otherwise = 0.1 / fromIntegral (i + 2 * j)

report :: Int -> [String]
report n = ["powers " ++ show (sum [sum (map sum (power (sample k) 21)) | k <- [1..n]]),
            "determinants " ++ show (floor (sum [determinant (dominant k) | k <- [1..n]]) :: Int)]

main :: IO ()
main = getArgs >>= \args -> putStr (unlines (report (read (head args))))
