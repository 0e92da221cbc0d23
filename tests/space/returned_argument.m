|| An argument that is certain to be needed, but only as the result, is still a tail call.
after_checking 0 rest = rest
after_checking k rest = error "negative", if k < 0
                      = after_checking (k div 2) rest, otherwise

from n = "done\n", if n = size
       = after_checking (n mod 8) (from (n + 1)), otherwise

main = from 0
size = numval ($* ! 1)
