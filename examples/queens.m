|| Places n queens on an n by n board so that none attacks another.
||
||     m2c run examples/queens.m 8

board == [num]  || the column of the queen in each row so far, newest first

solutions :: num -> [board]
solutions n
    = place n
      where
      place 0     = [[]]
      place (r+1) = [q:b | b <- place r; q <- [1..n]; safe q b]

safe :: num -> board -> bool
safe q b = and [q ~= c & abs (q - c) ~= d | (c, d) <- zip2 b [1..]]

picture :: board -> [char]
picture b
    = lay [concat [square q c | c <- [1..#b]] | q <- b]
      where
      square q c = " Q", if q = c
                 = " .", otherwise

size = numval ($* ! 1), if #$* > 1
     = 8, otherwise

main = "no solution\n", if found = []
     = picture (hd found) ++ "one of " ++ shownum (#found) ++ " solutions\n", otherwise
       where
       found = solutions size
