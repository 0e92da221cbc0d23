|| readvals and $+. A line is parsed into a datum whatever its type, and then converted by a
|| function that the compiler builds from the type, out of the from_ functions below.

|| The text says which line the datum is from, for errors.
datum ::= Datum [char] form

form ::= Number num | Character char | Items [datum] | Tuple [datum] | Named [char] [datum]

token ::= Constant form | Name [char] | Infix [char] | Symbol char

read_file_values :: (datum -> *) -> [char] -> [*]
read_file_values convert path = read_values convert path 1 (lines (read path))

read_input_values :: (datum -> *) -> [*]
read_input_values convert = read_values convert "the standard input" 1 (lines standard_input)

read_values convert source n [] = []
read_values convert source n (line:rest)
  = seq n later, if no_tokens found
  = seq n (seq (force value) (value : later)), otherwise
    where
    place = "line " ++ shownum n ++ " of " ++ source
    found = tokens place line
    value = convert (whole_datum place found)
    later = read_values convert source (n + 1) rest

no_tokens [] = True
no_tokens found = False

bad_data :: [char] -> [char] -> *
bad_data place problem = prim_fail () ("readvals: " ++ place ++ ": " ++ problem)

not_data place what = bad_data place (what ++ " is not data, and only constants can be read")

|| Tokens

tokens :: [char] -> [char] -> [token]
tokens place [] = []
tokens place ('|':'|':comment) = []
tokens place ('"':text) = Constant (Items items) : tokens place rest
                          where (items, rest) = string_items place [] text
tokens place ('\'':text) = char_token place (quoted_char place text)
tokens place ('$':text) = Infix (takewhile in_name text) : tokens place (dropwhile in_name text)
tokens place (c:text)
  = tokens place text, if member " \t\r\f" c
  = Symbol c : tokens place text, if member "()[],:-" c
  = number_token place [] (c : text), if digit c \/ c = '.'
  = Name name : tokens place (dropwhile in_name text), if 'A' <= c & c <= 'Z'
  = not_data place ("`" ++ name ++ "`"), if letter c
  = not_data place ['`', c, '`'], otherwise
    where name = c : takewhile in_name text

in_name c = letter c \/ digit c \/ c = '_' \/ c = '\''

number_token place seen (c:text)
  = number_token place (c : seen) text, if in_name c \/ c = '.' \/ member "+-" c & scaled
    where scaled = hd seen = 'p' \/ hd seen = 'e' & ~member seen 'x' & ~member seen 'X'
number_token place seen text
  = not_data place ("`" ++ numeral ++ "`"), if ~is_numeral numeral
  = bad_data place ("`" ++ numeral ++ "` is too large for a float"), if prim_overflows numeral
  = Constant (Number (numval numeral)) : tokens place text, otherwise
    where numeral = reverse seen

is_numeral ('0':'o':text) = all_of octal text where octal c = '0' <= c & c <= '7'
is_numeral ('0':x:text) = is_scaled hex_digit 'p' text, if x = 'x' \/ x = 'X'
is_numeral text = is_scaled digit 'e' text

is_scaled is_digit mark text
  = is_mantissa (takewhile (~= mark) text) & is_exponent (dropwhile (~= mark) text)
    where
    is_mantissa m = all_of is_digit m \/ is_fraction (dropwhile is_digit m)
    is_fraction f = take 1 f = "." & all_of is_digit (tl f)
    is_exponent [] = True
    is_exponent (c:sign:rest) = all_of digit rest, if member "+-" sign
    is_exponent (c:rest) = all_of digit rest

all_of is_digit text = text ~= "" & and (map is_digit text)

hex_digit c = digit c \/ 'a' <= c & c <= 'f' \/ 'A' <= c & c <= 'F'

char_token place (c, '\'':text) = Constant (Character c) : tokens place text
char_token place other = bad_data place "a character constant is not closed"

string_items place seen ('"':text) = (reverse seen, text)
string_items place seen text
  = seq rest (string_items place (Datum place (Character c) : seen) rest)
    where (c, rest) = quoted_char place text

quoted_char place [] = bad_data place "a quotation is not closed"
quoted_char place ('\\':c:text)
  = coded_char place 16 4 text, if c = 'x'
  = coded_char place 16 6 text, if c = 'X'
  = coded_char place 10 3 (c : text), if digit c
  = (c, text), if member "\\'\"" c
  = (decode (7 + #takewhile (~= c) "abtnvfr"), text), if member "abtnvfr" c
  = bad_data place ("unknown escape \\" ++ [c]), otherwise
quoted_char place (c:text) = (c, text)

coded_char place base width text
  = (decode n, drop (#digits) text), if digits ~= "" & n <= 1114111
  = bad_data place "a numeric escape names no character", otherwise
    where
    digits = takewhile in_base (take width text)
    in_base c = digit c \/ base = 16 & hex_digit c
    n = foldl shift 0 digits
    shift total c = total * base + code c - code '0', if digit c
                  = total * base + code c mod 32 + 9, otherwise

|| The grammar of data:
||   datum   = named [":" datum]
||   named   = applied ["$" Constructor named]
||   applied = "-" number | Constructor {simple} | simple
||   simple  = constant | Constructor | "[" [datum {"," datum}] "]" | "(" [datum {"," datum}] ")"
|| Each parser passes its result, and the tokens after it, to `then`.

whole_datum :: [char] -> [token] -> datum
whole_datum place found = parse_datum place finish found
                          where
                          finish d [] = d
                          finish d more = bad_data place "there is more than one value"

parser == [char] -> (datum -> [token] -> datum) -> [token] -> datum

parse_datum, parse_named, parse_applied, parse_simple :: parser
parse_datum place then found
  = parse_named place after found
    where
    after d (Symbol ':' : more) = parse_datum place (prefix d) more
    after d more = then d more
    prefix d (Datum at (Items ds)) more = then (Datum place (Items (d : ds))) more
    prefix d other more = bad_data place "`:` is not followed by a list"

parse_named place then found
  = parse_applied place after found
    where
    after d (Infix name : more) = parse_named place (join name d) more
    after d more = then d more
    join name left right more = then (Datum place (Named name [left, right])) more

parse_applied place then (Symbol '-' : Constant (Number n) : more)
  = then (Datum place (Number (-n))) more
parse_applied place then (Name name : more) = parse_fields place then name [] more
parse_applied place then found = parse_simple place then found

parse_fields place then name seen found
  = parse_simple place next found, if starts_simple found
  = then (Datum place (Named name (reverse seen))) found, otherwise
    where next d more = parse_fields place then name (d : seen) more

starts_simple (Symbol c : more) = c = '(' \/ c = '['
starts_simple (Infix name : more) = False
starts_simple found = ~no_tokens found

parse_simple place then (Constant c : more) = then (Datum place c) more
parse_simple place then (Name name : more) = then (Datum place (Named name [])) more
parse_simple place then (Symbol '[' : more)
  = parse_items place ']' (then . Datum place . Items) more
parse_simple place then (Symbol '(' : more)
  = parse_items place ')' (then . group) more
    where
    group [d] = d
    group ds = Datum place (Tuple ds)
parse_simple place then found = bad_data place "a value is missing"

parse_items place close then (Symbol c : more) = then [] more, if c = close
parse_items place close then found
  = parse_datum place (after []) found
    where
    after seen d (Symbol c : more) = parse_datum place (after (d : seen)) more, if c = ','
                                   = then (reverse (d : seen)) more, if c = close
    after seen d more = bad_data place ("expected `,` or `" ++ [close] ++ "`")

|| Conversion

mismatch :: [char] -> datum -> *
mismatch wanted (Datum place found)
  = bad_data place ("expected " ++ wanted ++ ", but found " ++ describe found)
    where
    describe (Number n) = "the number " ++ shownum n
    describe (Character c) = "the character " ++ shows_char c []
    describe (Items ds) = "a list"
    describe (Tuple ds) = "a tuple of " ++ shownum (#ds)
    describe (Named name []) = name
    describe (Named name [d]) = name ++ " with 1 field"
    describe (Named name ds) = name ++ " with " ++ shownum (#ds) ++ " fields"

from_num :: datum -> num
from_num (Datum place (Number n)) = n
from_num other = mismatch "a number" other

from_char :: datum -> char
from_char (Datum place (Character c)) = c
from_char other = mismatch "a character" other

from_list :: (datum -> *) -> datum -> [*]
from_list item (Datum place (Items ds)) = map item ds
from_list item other = mismatch "a list" other

|| For functions and abstract types.
from_no_constant :: datum -> *
from_no_constant other = mismatch "a value that has no written form" other

|| Whether a datum is the constructor `name` with `size` fields. A tuple's name is empty.
has_form :: [char] -> num -> datum -> bool
has_form name size (Datum place (Named found ds)) = found = name & #ds = size
has_form name size (Datum place (Tuple ds)) = name = "" & #ds = size
has_form name size other = False

field_of :: num -> datum -> datum
field_of n (Datum place (Named name ds)) = ds ! n
field_of n (Datum place (Tuple ds)) = ds ! n
