-- big_heap: stresses the old space, with a large tree that stays alive while parts are replaced.

import System.Environment (getArgs)

data Tree = Leaf | Node Tree Int Tree

build :: Int -> Int -> Tree
build low high
  | low > high = Leaf
  | otherwise = Node (build low (middle - 1)) middle (build (middle + 1) high)
  where
    middle = (low + high) `div` 2

digest :: Int -> Tree -> Int
digest h Leaf = h
digest h (Node left x right) = digest ((digest h left * 31 + x) `mod` 1000000007) right

bump :: Int -> Int -> Tree -> Tree
bump depth path Leaf = Leaf
bump 0 path (Node left x right) = Node (bump 0 0 left) (x + 1) (bump 0 0 right)
bump depth path (Node left x right)
  | path `mod` 2 == 0 = Node (further left) x right
  | otherwise = Node left x (further right)
  where
    further = bump (depth - 1) (path `div` 2)

report :: Int -> [String]
report n = [show (digest 0 t) | t <- scanl (flip (bump 2)) (build 1 n) [0..3]]

main :: IO ()
main = getArgs >>= \args -> putStr (unlines (report (read (head args))))
