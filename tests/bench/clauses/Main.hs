-- clauses: stresses tree rewriting and a state passed in pairs, in putting formulas in clause form.

import System.Environment (getArgs)

data Formula = Atom Int | Not Formula | And Formula Formula | Or Formula Formula

-- A computation that draws on a seed.
type Random a = Int -> (a, Int)

unit :: a -> Random a
unit x seed = (x, seed)

bind :: Random a -> (a -> Random b) -> Random b
bind m k seed = k x later
  where
    (x, later) = m seed

below :: Int -> Random Int
below n seed = (next `div` 16 `mod` n, next)
  where
    next = seed * 48271 `mod` 2147483647

generate :: Int -> Random Formula
generate 0 = below 9 `bind` (unit . Atom)
generate depth = below 5 `bind` choose
  where
    part = generate (depth - 1)
    choose 0 = part `bind` (unit . Not)
    choose k = part `bind` first
      where
        first a = part `bind` (unit . connect k a)
    connect k | k < 3 = And
              | otherwise = Or

inward :: Formula -> Formula
inward (Not (Not a)) = inward a
inward (Not (And a b)) = Or (inward (Not a)) (inward (Not b))
inward (Not (Or a b)) = And (inward (Not a)) (inward (Not b))
inward (And a b) = And (inward a) (inward b)
inward (Or a b) = Or (inward a) (inward b)
inward literal = literal

-- A clause is a rising list of literals, negative for a negated atom.
clauses :: Formula -> [[Int]]
clauses (Atom n) = [[n + 1]]
clauses (Not (Atom n)) = [[-n - 1]]
clauses (And a b) = clauses a ++ clauses b
clauses (Or a b) = [c | x <- clauses a, y <- right, c <- [x `union` y], not (trivial c)]
  where
    right = clauses b
    trivial c = or [(-n) `elem` c | n <- c, n < 0]

union :: [Int] -> [Int] -> [Int]
union [] ys = ys
union xs [] = xs
union (x:xs) (y:ys) | x < y = x : union xs (y:ys)
                    | y < x = y : union (x:xs) ys
                    | otherwise = x : union xs ys

literals :: Int -> Int
literals seed = sum (map length (clauses (inward (fst (generate 6 seed)))))

main :: IO ()
main = getArgs >>= \args ->
  putStrLn ("literals " ++ show (sum (map literals [1..read (head args)])))
