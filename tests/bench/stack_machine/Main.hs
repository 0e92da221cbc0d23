-- stack_machine: stresses a state monad of closures, in running bytecode for Collatz's steps.

import System.Environment (getArgs)

data Instruction = Push Int | Load Int | Store Int | Binary (Int -> Int -> Int)
                 | Jump Int | JumpIfZero Int | Halt
data Machine = Machine [Int] [Int]
type Action a = Machine -> (a, Machine)

bind :: Action a -> (a -> Action b) -> Action b
bind a f m = seq m' (f x m')
  where
    (x, m') = a m

andThen :: Action a -> Action b -> Action b
andThen a b = a `bind` const b

push :: Int -> Action ()
push x (Machine stack memory) = seq x ((), Machine (x : stack) memory)

pop :: Action Int
pop (Machine (x : stack) memory) = (x, Machine stack memory)

load :: Int -> Action Int
load i (Machine stack memory) = (memory !! i, Machine stack memory)

store :: Int -> Int -> Action ()
store i x (Machine stack memory) = ((), Machine stack (replace i memory))
  where
    replace :: Int -> [Int] -> [Int]
    replace 0 (_:ys) = x : ys
    replace n (y:ys) = y : replace (n - 1) ys

run :: [Instruction] -> Action Int
run program = from program
  where
    from (Push x : rest) = push x `andThen` from rest
    from (Load i : rest) = (load i `bind` push) `andThen` from rest
    from (Store i : rest) = (pop `bind` store i) `andThen` from rest
    from (Binary op : rest) = (pop `bind` second) `andThen` from rest
      where
        second y = pop `bind` (push . flip op y)
    from (Jump at : _) = from (drop at program)
    from (JumpIfZero at : rest) = pop `bind` branch
      where
        branch 0 = from (drop at program)
        branch _ = from rest
    from (Halt : _) = pop

collatz :: [Instruction]
collatz = [Load 0, Push 1, Binary (-), JumpIfZero 24,
           Load 1, Push 1, Binary (+), Store 1,
           Load 0, Push 2, Binary mod, JumpIfZero 19,
           Load 0, Push 3, Binary (*), Push 1, Binary (+), Store 0, Jump 0,
           Load 0, Push 2, Binary div, Store 0, Jump 0,
           Load 1, Halt]

steps :: Int -> Int
steps n = fst (run collatz (Machine [] [n, 0]))

main :: IO ()
main = getArgs >>= \args -> putStrLn ("steps " ++ show (sum (map steps [1..read (head args)])))
