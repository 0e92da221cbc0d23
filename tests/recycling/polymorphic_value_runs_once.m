|| A local function that is computed, and used at two types, is computed once.
onto [] acc = acc
onto cell@(x:xs) acc = onto xs cell@(x:acc)
choose ns a b = ns, if a < b
              = [], otherwise
both xs = (pick 1 2, pick 'a' 'b') where pick = choose (onto xs [])
main = show (both [1..4]) ++ "\n"
