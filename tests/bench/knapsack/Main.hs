-- knapsack: stresses dynamic programming over rows of numbers, each made from the one before.

import Data.List (foldl')
import System.Environment (getArgs)

type Item = (Int, Int)

items :: Int -> [Item]
items seed = take 60 (pairs (tail (iterate next seed)))
  where
    next x = x * 48271 `mod` 2147483647
    pairs (a:b:rest) = (1 + a `mod` 50, 1 + b `mod` 100) : pairs rest

add :: [Int] -> Item -> [Int]
add row (weight, value) = take weight row ++ zipWith better (drop weight row) row
  where
    better without lighter = max without (lighter + value)

best :: Int -> [Item] -> Int
best capacity = last . foldl' add (replicate (capacity + 1) 0)

main :: IO ()
main = getArgs >>= \args ->
  putStrLn ("value " ++ show (sum [best 500 (items s) | s <- [1..read (head args)]]))
