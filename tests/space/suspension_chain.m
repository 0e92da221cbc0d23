|| A suspension whose value is the next one's leaves no chain behind it.
pick a b flag = a, if flag
              = b, otherwise
pickers = [pick]
follow n = hd pickers "end\n" (follow (n - 1)) (n = 0)
main = follow (numval ($* ! 1))
