|| stack_machine: stresses a state monad of closures, in running bytecode for Collatz's steps.

instruction ::= Push num | Load num | Store num | Binary (num -> num -> num) |
                Jump num | JumpIfZero num | Halt
machine ::= Machine [num] [num]
action * == machine -> (*, machine)

bind :: action * -> (* -> action **) -> action **
bind a f m = seq m' (f x m')
             where
             (x, m') = a m

then :: action * -> action ** -> action **
then a b = a $bind const b

push :: num -> action ()
push x (Machine stack memory) = seq x ((), Machine (x : stack) memory)

pop :: action num
pop (Machine (x : stack) memory) = (x, Machine stack memory)

load :: num -> action num
load i (Machine stack memory) = (memory ! i, Machine stack memory)

store :: num -> num -> action ()
store i x (Machine stack memory) = ((), Machine stack (replace i memory))
                                   where
                                   replace 0 (y:ys) = x : ys
                                   replace n (y:ys) = y : replace (n - 1) ys

run :: [instruction] -> action num
run program = from program
              where
              from (Push x : rest) = push x $then from rest
              from (Load i : rest) = (load i $bind push) $then from rest
              from (Store i : rest) = (pop $bind store i) $then from rest
              from (Binary op : rest) = (pop $bind second) $then from rest
                                        where
                                        second y = pop $bind (push . converse op y)
              from (Jump at : rest) = from (drop at program)
              from (JumpIfZero at : rest) = pop $bind branch
                                            where
                                            branch 0 = from (drop at program)
                                            branch x = from rest
              from (Halt : rest) = pop

collatz :: [instruction]
collatz = [Load 0, Push 1, Binary (-), JumpIfZero 24,
           Load 1, Push 1, Binary (+), Store 1,
           Load 0, Push 2, Binary (mod), JumpIfZero 19,
           Load 0, Push 3, Binary (*), Push 1, Binary (+), Store 0, Jump 0,
           Load 0, Push 2, Binary (div), Store 0, Jump 0,
           Load 1, Halt]

steps :: num -> num
steps n = fst (run collatz (Machine [] [n, 0]))

main :: [sys_message]
main = [Stdout (lay ["steps " ++ show (sum (map steps [1..numval ($* ! 1)]))])]
