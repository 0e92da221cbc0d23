-- normaliser: stresses functions held in data, in normalising Church arithmetic by evaluation.

import System.Environment (getArgs)

data Term = Var Int | Lam Term | App Term Term
data Value = Level Int | Stuck Value Value | Closure (Value -> Value)

evaluate :: [Value] -> Term -> Value
evaluate env (Var i) = env !! i
evaluate env (Lam body) = Closure (\v -> evaluate (v : env) body)
evaluate env (App f a) = apply (evaluate env f) (evaluate env a)

apply :: Value -> Value -> Value
apply (Closure f) v = f v
apply f v = Stuck f v

quote :: Int -> Value -> Term
quote depth (Level l) = Var (depth - l - 1)
quote depth (Stuck f a) = App (quote depth f) (quote depth a)
quote depth (Closure f) = Lam (quote (depth + 1) (f (Level depth)))

size :: Term -> Int
size (Var i) = 1 + i
size (Lam body) = 1 + size body
size (App f a) = 1 + size f + size a

church :: Int -> Term
church n = Lam (Lam (iterate (App (Var 1)) (Var 0) !! n))

plus, times, predecessor :: Term
plus = Lam (Lam (Lam (Lam (App (App (Var 3) (Var 1)) (App (App (Var 2) (Var 1)) (Var 0))))))
times = Lam (Lam (Lam (App (Var 2) (App (Var 1) (Var 0)))))
predecessor = Lam (Lam (Lam (App (App (App (Var 2) step) (Lam (Var 1))) (Lam (Var 0)))))
  where
    step = Lam (Lam (App (Var 0) (App (Var 1) (Var 3))))

problem :: Int -> Term
problem k = App predecessor (binary plus (binary times a b) (App a (church 2)))
  where
    binary op x y = App (App op x) y
    a = church (5 + k `mod` 5)
    b = church (20 + k `mod` 70)

main :: IO ()
main = getArgs >>= \args -> putStrLn ("size " ++ show (total (read (head args))))
  where
    total n = sum [size (quote 0 (evaluate [] (problem k))) | k <- [1..n]]
