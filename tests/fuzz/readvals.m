|| The program of readvals_fuzzer.c. It reads every kind of data, and shows it.

value ::= Number num | Character char | Text [char] | Items [value]
          | Tuple (num, bool, ()) | Pair value! value | Nothing

values :: [value]
values = $+

main = lay (map show values)
