|| Each call makes its own cells, even of a literal or of work that needs no argument.
onto [] acc = acc
onto cell@(x:xs) acc = onto xs cell@(x:acc)
bump t@(a, b) = t@(a + 1, b)
literal n = onto [1, 2, 3] [n]
text n = onto "abc" (shownum n)
range n = onto [1..3] [n]
pair n = bump (1, 2)
once = [7, 8, 9]
main = lay [show (map literal [4, 5]), show (map text [4, 5]), show (map range [4, 5]),
            show (map pair [4, 5]), show (onto once [])]
