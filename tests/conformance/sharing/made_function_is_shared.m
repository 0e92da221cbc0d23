|| Each `power` works before it gives a function, which is then applied twice. If the work were
|| done for each application, there would be 2^60 steps.

power :: num -> num -> num
power 0 = (+ 1)
power n = seq made (* made) where made = at_two_points (power (n - 1)) 1

at_two_points f x = f x + f (x - 1)

|| A state monad, whose state is passed in place of the functions that wait for it.
bind a k s = k x t where (x, t) = a s
tick n s = (s, s + n)

walk [] = tick 0
walk (n:ns) = bind (tick n) (const (walk (drop n ns)))

main = show (power (59 + # $*) 2, walk [1..20] 0, map (fst . walk [2, 3, 4, 5]) [0, 10]) ++ "\n"
