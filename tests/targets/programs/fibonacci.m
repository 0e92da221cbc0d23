fib n = from n 0 1
from 0 a b = a
from n a b = seq b (from (n - 1) b (a + b))

main = show (fib 1000) ++ "\n"
