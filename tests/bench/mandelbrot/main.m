|| mandelbrot: stresses floats in pairs, passed along iterate and takewhile.

complex == (num, num)

add, multiply :: complex -> complex -> complex
add (a, b) (c, d) = (a + c, b + d)
multiply (a, b) (c, d) = (a * c - b * d, a * d + b * c)

bounded :: complex -> bool
bounded (a, b) = a * a + b * b <= 4.0

escape :: complex -> num
escape c = # takewhile bounded (take 200 (iterate step (0.0, 0.0)))
           where
           step z = add (multiply z z) c

picture :: num -> [[num]]
picture n = [[escape (3.0 * x / n - 2.0, 2.0 * y / n - 1.0) | x <- [1..n]] | y <- [1..n]]

main :: [sys_message]
main = [Stdout (lay ["steps " ++ show (sum (map sum (picture (numval ($* ! 1)))))])]
