|| A list of records is updated again and again without new cells.
account ::= Empty | Account num! num!
pay n Empty = Empty
pay n a@(Account owner total) = a@(Account owner ((total + n * owner) mod 1009))
pay_all n [] done = done
pay_all n cell@(a:as) done = seq paid (pay_all n as cell@(paid : done)) where paid = pay n a
rounds 0 as = as
rounds n as = rounds (n - 1) (pay_all n as [])
main = show (take 2 (rounds 100 [Account i 0 | i <- [1..numval ($* ! 1)]])) ++ "\n"
