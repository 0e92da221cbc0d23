|| Multiplication of natural numbers that are held as the lengths of lists.

nat == [()]

to_nat :: num -> nat
to_nat n = rep n ()

plus, times :: nat -> nat -> nat
plus a b = a ++ b
times a b = foldr add [] a where add unit total = plus b total

cube :: nat -> nat
cube a = times a (times a a)

trial :: num -> num
trial n = # cube (to_nat (20 + n mod 20))

main = show (sum (map trial [1..numval ($* ! 1)])) ++ "\n"
