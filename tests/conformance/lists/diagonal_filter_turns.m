|| An item that a filter rejects still takes its turn, at any depth.
main = lay [show [(a,b,c) // a <- [1..3]; b <- [1..3]; b ~= 1; c <- [1..b]],
            show [(a,b) // a <- [1..4]; a ~= 2; b <- [1..3]; a + b ~= 4],
            show [(a,b) // a <- 1, 2 * a ..; b <- "xy"; a < 5 \/ b = 'y'] $limited 60,
            show [(a,b) // (a,True) <- zip2 [1..4] [True,False,True,True]; b <- [1..3]]]
       where limited text n = take n text
