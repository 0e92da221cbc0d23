-- spectral_norm: stresses floats in lists, in the power method on an implicit matrix.

import System.Environment (getArgs)

entry :: Int -> Int -> Double
entry i j = 1 / fromIntegral ((i + j) * (i + j + 1) `div` 2 + i + 1)

multiply :: (Int -> Int -> Double) -> [Double] -> [Double]
multiply a v = [sum [a i j * x | (j, x) <- zip [0..] v] | i <- [0 .. length v - 1]]

step :: [Double] -> [Double]
step = multiply (flip entry) . multiply entry

dot :: [Double] -> [Double] -> Double
dot u v = sum (zipWith (*) u v)

norm :: Int -> Double
norm size = sqrt (dot u v / dot v v)
  where
    v = iterate step (replicate size 1.0) !! 19
    u = step v

main :: IO ()
main = getArgs >>= \args ->
  putStrLn ("norm " ++ show (floor (norm (read (head args)) * 1000000000) :: Int))
