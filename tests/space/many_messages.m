|| A message is forgotten once it has been obeyed.
main = [Tofile "/dev/null" (show n) | n <- [1..numval ($* ! 1)]] ++ [Stdout "done\n"]
