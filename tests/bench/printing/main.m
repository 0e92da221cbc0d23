|| printing: stresses show, padding and appending, in laying out a table of text.

colour ::= Red | Green | Blue
entry ::= Entry num colour [num]

entry_for :: num -> entry
entry_for n = Entry (n * n) ([Red, Green, Blue] ! (n mod 3)) [n mod 7, n mod 11, n mod 13]

row :: num -> [char]
row n = rjustify 8 (show n) ++ " | " ++ ljustify 44 (show (entry_for n)) ++ " |"

checksum :: [char] -> num
checksum = foldl mix 0
           where
           mix h c = (h * 31 + code c) mod 1000000007

main :: [sys_message]
main = [Stdout (lay ["checksum " ++ show (checksum (lay (map row [1..numval ($* ! 1)])))])]
