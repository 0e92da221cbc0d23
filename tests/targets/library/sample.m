|| The exports that driver.c calls.

shape ::= Circle num | Square num

|| Ends no comment: */ ??/
add :: num -> num -> num
add a b = a + b

halve n = n div 2
factorial n = product [1 .. n]
is_vowel c = member "aeiou" c
choose True a b = a
choose False a b = b
successor c = decode (code c + 1)
greet name = "h\xe9llo, " ++ name
endless_text = 'x' : endless_text

from n = n : from (n + 1) , if n >= 0
naturals = [0 ..]
total :: [num] -> num
total = sum
running :: [num] -> [num]
running = tl . scan (+) 0
joined :: [[char]] -> [char]
joined = concat
input_lines = lines $-
hazards = [1, error "second", 3]
ordered = sort

circle = Circle
area (Circle r) = 3 * r * r
area (Square s) = s * s
divide :: (num, num) -> (num, num)
divide (a, b) = (a div b, a mod b)
twice :: (num -> num) -> num -> num
twice f = f . f

complain text = error text + 0
depth 0 = 0
depth n = 1 + depth (n - 1)
nth_natural n = naturals ! n

|| Names that the interface has taken, or that C cannot spell.
open = 1
open' = 2
size_t = 3
