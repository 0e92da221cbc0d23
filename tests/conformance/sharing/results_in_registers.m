|| A worker returns a pair in registers. Its fields are selections, or are shared.

tree ::= Leaf num | Branch tree tree

label :: tree -> num -> (tree, num)
label (Leaf x) n = (Leaf (x + n), n + 1)
label (Branch a b) n = (Branch left right, last)
                       where
                       (left, middle) = label a n
                       (right, last) = label b middle

grow 0 = Leaf 1
grow depth = Branch (grow (depth - 1)) (grow (depth div 2))

total (Leaf x) = x
total (Branch a b) = total a + total b

trial depth = count + total labelled where (labelled, count) = label (grow depth) 0

main = show (map trial [# $* .. 6]) ++ "\n"
