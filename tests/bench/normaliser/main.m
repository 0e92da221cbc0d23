|| normaliser: stresses functions held in data, in normalising Church arithmetic by evaluation.

term ::= Var num | Lam term | App term term
value ::= Level num | Stuck value value | Closure (value -> value)

evaluate :: [value] -> term -> value
evaluate env (Var i) = env ! i
evaluate env (Lam body) = Closure enter where enter v = evaluate (v : env) body
evaluate env (App f a) = apply (evaluate env f) (evaluate env a)

apply :: value -> value -> value
apply (Closure f) v = f v
apply f v = Stuck f v

quote :: num -> value -> term
quote depth (Level l) = Var (depth - l - 1)
quote depth (Stuck f a) = App (quote depth f) (quote depth a)
quote depth (Closure f) = Lam (quote (depth + 1) (f (Level depth)))

size :: term -> num
size (Var i) = 1 + i
size (Lam body) = 1 + size body
size (App f a) = 1 + size f + size a

church :: num -> term
church n = Lam (Lam (iterate (App (Var 1)) (Var 0) ! n))

plus, times, predecessor :: term
plus = Lam (Lam (Lam (Lam (App (App (Var 3) (Var 1)) (App (App (Var 2) (Var 1)) (Var 0))))))
times = Lam (Lam (Lam (App (Var 2) (App (Var 1) (Var 0)))))
predecessor = Lam (Lam (Lam (App (App (App (Var 2) step) (Lam (Var 1))) (Lam (Var 0)))))
              where
              step = Lam (Lam (App (Var 0) (App (Var 1) (Var 3))))

problem :: num -> term
problem k = App predecessor (binary plus (binary times a b) (App a (church 2)))
            where
            binary op x y = App (App op x) y
            a = church (5 + k mod 5)
            b = church (20 + k mod 70)

main :: [sys_message]
main = [Stdout (lay ["size " ++ show total])]
       where
       total = sum [size (quote 0 (evaluate [] (problem k))) | k <- [1..numval ($* ! 1)]]
