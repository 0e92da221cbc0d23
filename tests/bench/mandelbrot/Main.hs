-- mandelbrot: stresses floats in pairs, passed along iterate and takewhile.

import System.Environment (getArgs)

type Complex = (Double, Double)

add, multiply :: Complex -> Complex -> Complex
add (a, b) (c, d) = (a + c, b + d)
multiply (a, b) (c, d) = (a * c - b * d, a * d + b * c)

bounded :: Complex -> Bool
bounded (a, b) = a * a + b * b <= 4.0

escape :: Complex -> Int
escape c = length (takeWhile bounded (take 200 (iterate step (0.0, 0.0))))
  where
    step z = add (multiply z z) c

picture :: Int -> [[Int]]
picture n = [[escape (3.0 * real x / real n - 2.0, 2.0 * real y / real n - 1.0) | x <- [1..n]]
            | y <- [1..n]]
  where
    real = fromIntegral

main :: IO ()
main = getArgs >>= \args -> putStrLn ("steps " ++ show (sum (map sum (picture (read (head args))))))
