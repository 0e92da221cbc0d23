|| deep_recursion: stresses the stacks, with calls and suspensions nested n deep.

mix :: num -> num -> num
mix x h = (h * 31 + x) mod 1000000007

digest :: [num] -> num
digest [] = 0
digest (x:xs) = mix x (digest xs)

|| Each item is a suspension that needs the one before it.
history :: num -> [num]
history h = h : history (mix 7 h)

|| Allocates on the way back up, with every frame below still waiting.
extremes :: [num] -> [num]
extremes [x] = [x, x]
extremes (x:xs) = widen (extremes xs)
                  where
                  widen [low, high] = [x, high],   if x < low
                                    = [low, x],    if x > high
                                    = [low, high], otherwise

report :: num -> [[char]]
report n = ["digest " ++ show (digest [1..n]),
            "history " ++ show (history n ! n),
            "extremes " ++ show (extremes [x * x mod 1000003 | x <- [2..n]])]

main :: [sys_message]
main = [Stdout (lay (report (numval ($* ! 1))))]
