|| big_heap: stresses the old space, with a large tree that stays alive while parts are replaced.

tree ::= Leaf | Node tree num tree

build :: num -> num -> tree
build low high = Leaf,                                                           if low > high
               = Node (build low (middle - 1)) middle (build (middle + 1) high), otherwise
                 where
                 middle = (low + high) div 2

digest :: num -> tree -> num
digest h Leaf = h
digest h (Node left x right) = digest ((digest h left * 31 + x) mod 1000000007) right

|| Adds one to every item of the subtree that the bits of `path` lead to.
bump :: num -> num -> tree -> tree
bump depth path Leaf = Leaf
bump 0 path (Node left x right) = Node (bump 0 0 left) (x + 1) (bump 0 0 right)
bump depth path (Node left x right) = Node (further left) x right, if path mod 2 = 0
                                    = Node left x (further right), otherwise
                                      where
                                      further = bump (depth - 1) (path div 2)

report :: num -> [[char]]
report n = [show (digest 0 t) | t <- scan (converse (bump 2)) (build 1 n) [0..3]]

main :: [sys_message]
main = [Stdout (lay (report (numval ($* ! 1))))]
