|| No list cell is overwritten here, but the items of a display of over 256 are.
box ::= B num | Empty
bump cell@(B n) = cell@(B (n + 1))
boxes n =
  [B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,
   B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1,B 1]
main = show [sum [k | B k <- map bump (boxes n)] | n <- [1..3]] ++ "\n"
