-- deep_recursion: stresses the stacks, with calls and suspensions nested n deep.

import System.Environment (getArgs)

mix :: Int -> Int -> Int
mix x h = (h * 31 + x) `mod` 1000000007

digest :: [Int] -> Int
digest [] = 0
digest (x:xs) = mix x (digest xs)

history :: Int -> [Int]
history h = h : history (mix 7 h)

extremes :: [Int] -> [Int]
extremes [x] = [x, x]
extremes (x:xs) = widen (extremes xs)
  where
    widen [low, high]
      | x < low = [x, high]
      | x > high = [low, x]
      | otherwise = [low, high]

report :: Int -> [String]
report n = ["digest " ++ show (digest [1..n]),
            "history " ++ show (history n !! n),
            "extremes " ++ show (extremes [x * x `mod` 1000003 | x <- [2..n]])]

main :: IO ()
main = getArgs >>= \args -> putStr (unlines (report (read (head args))))
