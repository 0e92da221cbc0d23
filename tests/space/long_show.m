|| `show` makes its text as it is needed.
main = show (# show ([[n] | n <- [1..numval ($* ! 1)]], 0)) ++ "\n"
