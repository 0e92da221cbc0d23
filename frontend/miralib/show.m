|| The parts from which the compiler builds `show` for a type. Each takes a value and the text
|| that follows it, so that nesting costs nothing.

shows * == * -> [char] -> [char]

shows_num, shows_num_field :: shows num
shows_num n rest = prim_shownum n rest

shows_num_field n rest = '(' : prim_shownum n (')' : rest), if signed
                       = prim_shownum n rest, otherwise
                         where signed = n < 0 \/ n = 0 & ~integer n & hd (shownum n) = '-'

shows_char :: shows char
shows_char c rest = '\'' : shows_quoted c ('\'' : rest)

shows_quoted '"' rest = '"' : rest
shows_quoted c rest = shows_escaped c rest

shows_string :: shows [char]
shows_string text rest = '"' : shows_text text rest

shows_text [] rest = '"' : rest
shows_text (c:text) rest = shows_escaped c (shows_text text rest)

shows_escaped :: shows char
shows_escaped c rest
  = '\\' : c : rest, if c = '\\' \/ c = '\'' \/ c = '"'
  = c : rest, if 32 <= n & n < 127 \/ 160 <= n & n < 256
  = '\\' : "abtnvfr" ! (n - 7) : rest, if 7 <= n & n <= 13
  = '\\' : shows_digits 10 3 n rest, if n < 1000
  = '\\' : 'x' : shows_digits 16 4 n rest, if n < 65536
  = '\\' : 'X' : shows_digits 16 6 n rest, otherwise
    where n = code c

shows_digits base 0 n rest = rest
shows_digits base width n rest
  = shows_digits base (width - 1) (n div base) ("0123456789abcdef" ! (n mod base) : rest)

shows_list :: shows * -> shows [*]
shows_list item xs rest = '[' : shows_items item xs rest

shows_items item [] rest = ']' : rest
shows_items item (x:xs) rest = item x (shows_more item xs rest)

shows_more item [] rest = ']' : rest
shows_more item (x:xs) rest = ',' : item x (shows_more item xs rest)

shows_bracketed :: shows * -> shows *
shows_bracketed shower x rest = '(' : shower x (')' : rest)

shows_function :: shows *
shows_function f rest = "<function>" ++ rest

|| For a type whose only value is undefined.
shows_nothing :: shows *
shows_nothing x rest = seq x rest

|| The form in which an abstract type's own show function takes those of its parameters.
shown_by :: shows * -> * -> [char]
shown_by shower x = shower x []
