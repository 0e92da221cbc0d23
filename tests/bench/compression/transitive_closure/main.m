|| The transitive closure of a relation, as the limit of joining it with its own composition.

relation == [(num, num)]

compose :: relation -> relation -> relation
compose r s = [(a, d) | (a, b) <- r; (c, d) <- s; b = c]

union :: relation -> relation -> relation
union r s = r ++ filter ((~) . member r) (mkset s)

closure :: relation -> relation
closure r = grow r
            where
            grow known = known, if # next = # known
                       = grow next, otherwise
                         where next = union known (compose known r)

graph :: num -> relation
graph seed = [(node, (node * node + seed) mod 41) | node <- [0..40]]

main = show (sum [# closure (graph seed) | seed <- [1..numval ($* ! 1)]]) ++ "\n"
