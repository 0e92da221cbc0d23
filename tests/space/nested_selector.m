|| Selectors of tuples within tuples, and of a type of one constructor, hold only their own part.
parts * ::= Parts * num
divide [] = (Parts [] 7, 8)
divide (x:xs) = (Parts (x:items) a, b)
                where (Parts items a, b) = divide xs
main = show (#items) ++ " " ++ show a ++ " " ++ show b ++ "\n"
       where (Parts items a, b) = divide [1..size]
size = numval ($* ! 1)
