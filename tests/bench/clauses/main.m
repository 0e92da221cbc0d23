|| clauses: stresses tree rewriting and a state passed in pairs, in putting formulas in clause form.

formula ::= Atom num | Not formula | And formula formula | Or formula formula

|| A computation that draws on a seed.
random * == num -> (*, num)

return :: * -> random *
return x seed = (x, seed)

then :: random * -> (* -> random **) -> random **
then m k seed = k x later
                where
                (x, later) = m seed

below :: num -> random num
below n seed = (next div 16 mod n, next)
               where
               next = seed * 48271 mod 2147483647

generate :: num -> random formula
generate 0 = below 9 $then (return . Atom)
generate depth = below 5 $then choose
                 where
                 part = generate (depth - 1)
                 choose 0 = part $then (return . Not)
                 choose k = part $then first
                            where
                            first a = part $then (return . connect k a)
                 connect k = And, if k < 3
                           = Or,  otherwise

inward :: formula -> formula
inward (Not (Not a)) = inward a
inward (Not (And a b)) = Or (inward (Not a)) (inward (Not b))
inward (Not (Or a b)) = And (inward (Not a)) (inward (Not b))
inward (And a b) = And (inward a) (inward b)
inward (Or a b) = Or (inward a) (inward b)
inward literal = literal

|| A clause is a rising list of literals, negative for a negated atom.
clauses :: formula -> [[num]]
clauses (Atom n) = [[n + 1]]
clauses (Not (Atom n)) = [[-n - 1]]
clauses (And a b) = clauses a ++ clauses b
clauses (Or a b) = [c | x <- clauses a; y <- right; c <- [union x y]; ~trivial c]
                   where
                   right = clauses b
                   trivial c = or [member c (-n) | n <- c; n < 0]

union :: [num] -> [num] -> [num]
union [] ys = ys
union xs [] = xs
union (x:xs) (y:ys) = x : union xs (y:ys), if x < y
                    = y : union (x:xs) ys, if y < x
                    = x : union xs ys,     otherwise

literals :: num -> num
literals seed = sum (map (#) (clauses (inward (fst (generate 6 seed)))))

main :: [sys_message]
main = [Stdout (lay ["literals " ++ show (sum (map literals [1..numval ($* ! 1)]))])]
