|| A desk calculator. It answers each line as it is typed, because its input is a lazy list.

expr ::= Number num | Negate expr | Binary char expr expr

|| A parser gives each way to read the start of a text, with what is left over.
parser * == [char] -> [(*, [char])]

token :: [char] -> parser char
token wanted text = [(c, rest) | c:rest <- [dropwhile (= ' ') text]; member wanted c]

number :: parser expr
number text = [(Number (numval digits), drop (#digits) start) | digits ~= []]
              where
              start  = dropwhile (= ' ') text
              digits = takewhile digit start

|| Operands with operators between them, grouped from the left.
chain :: [char] -> parser expr -> parser expr
chain operators operand text
    = concat (map extend (operand text))
      where
      extend (left, rest)
          = [(left, rest)], if longer = []
          = extend (hd longer), otherwise
            where
            longer = [(Binary op left right, end) | (op, next) <- token operators rest
                                                  ; (right, end) <- operand next]

expression, term, factor :: parser expr
expression = chain "+-" term
term       = chain "*/" factor
factor text
    = number text
      ++ [(Negate e, end) | (minus, next) <- token "-" text; (e, end) <- factor next]
      ++ [(e, end) | (open, next) <- token "(" text
                   ; (e, last) <- expression next
                   ; (close, end) <- token ")" last]

|| The value, or the empty list if there is a division by zero.
value :: expr -> [num]
value (Number n)      = [n]
value (Negate e)      = map neg (value e)
value (Binary op a b) = [apply op x y | x <- value a; y <- value b; op ~= '/' \/ y ~= 0]
                        where
                        apply '+' = (+)
                        apply '-' = (-)
                        apply '*' = (*)
                        apply '/' = (/)

answer :: [char] -> [char]
answer line = "that is not a sum", if parses = []
            = "that divides by zero", if values = []
            = shownum (hd values), otherwise
              where
              parses = [e | (e, rest) <- expression line; filter (~= ' ') rest = []]
              values = value (hd parses)

main = lay (map answer (lines $-))
