|| A ripple-carry adder in which each wire is the stream of its values over time.

wire == [bool]

inv :: wire -> wire
inv = map (~)

and2, or2, xor2 :: wire -> wire -> wire
and2 = map2 (&)
or2 = map2 (\/)
xor2 a b = or2 (and2 a (inv b)) (and2 (inv a) b)

half_adder a b = (xor2 a b, and2 a b)

full_adder a b carry = (total, or2 first second)
                       where
                       (partial, first) = half_adder a b
                       (total, second) = half_adder partial carry

|| The lowest bit is first, and the last carry is the highest bit of the result.
adder :: [wire] -> [wire] -> wire -> [wire]
adder (a:as) (b:bs) carry = total : adder as bs next where (total, next) = full_adder a b carry
adder as bs carry = [carry]

wires :: [num] -> [wire]
wires values = [map (bit (2 ^ place)) values | place <- [0..7]]
               where bit weight v = v div weight mod 2 = 1

values :: num -> [wire] -> [num]
values ticks = foldr (map2 shift) (rep ticks 0)
               where
               shift True high = 2 * high + 1
               shift False high = 2 * high

trial :: num -> num
trial seed = sum (values ticks (adder (inputs 7) (inputs seed) (rep ticks False)))
             where
             ticks = 200
             inputs stride = wires [t * stride mod 256 | t <- [1..ticks]]

main = show (sum (map trial [1..numval ($* ! 1)])) ++ "\n"
