|| A little of everything that depends on the machine: word size, byte order, floats, text, the
|| collector and the stacks.
tree ::= Leaf | Node tree num tree

grow x Leaf = Node Leaf x Leaf
grow x (Node l y r) = Node (grow x l) y r, if x < y
                    = Node l y (grow x r), otherwise
total Leaf = 0
total (Node l x r) = total l + x + total r

main = lay [show (2 ^ 30, -(2 ^ 31) - 1, 2 ^ 62, 4611686018427387904 - 1, 12345678901234567890123),
            show (product [1 .. 25] div 3 ^ 7, (-7) mod 2 ^ 40),
            show (1 / 3, 1.5e300, sqrt 2, entier 1e10, numval "0.1"),
            "h\xe9llo \x20ac" ++ shownum (code '\x20ac'),
            show (total (foldr grow Leaf [x * 7919 mod 10007 | x <- [1 .. 3000]])),
            show (sum [x | x <- [1 .. 300000]; x mod 3 = 0]),
            show (sort (map reverse (lines $-)), tl $*)]
