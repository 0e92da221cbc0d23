|| The standard environment: the names that every script may use.
||
|| List functions are direct recursions that pass over each list once, because that is the form
|| the optimiser can fuse. Names beginning prim_ are the primitives of core/primitives.h.

%export abs and arctan cjustify code concat const converse cos decode digit drop dropwhile e
        entier error exp filemode filestat filter foldl foldl1 foldr foldr1 force fst getenv hd
        hugenum id index init integer iterate last lay layn letter limit lines ljustify log log10
        map map2 max max2 member merge min min2 mkset neg numval or pi postfix product read readb
        rep repeat reverse rjustify scan seq showfloat showhex shownum showoct showscaled sin snd
        sort spaces sqrt subtract sum sys_message system take takewhile tinynum tl transpose undef
        until zip zip2 zip3 zip4 zip5 zip6

%insert "operators.m"
%insert "show.m"
%insert "readvals.m"
%insert "system.m"

|| Functions and evaluation

id :: * -> *
id x = x

const :: * -> ** -> *
const x y = x

converse :: (* -> ** -> ***) -> ** -> * -> ***
converse f a b = f b a

fst :: (*, **) -> *
fst (a, b) = a

snd :: (*, **) -> **
snd (a, b) = b

until :: (* -> bool) -> (* -> *) -> * -> *
until done next x = x, if done x
                  = until done next (next x), otherwise

error :: [char] -> *
error = prim_error

undef :: *
undef = prim_error "undefined"

force :: * -> *
force = prim_force

|| A call with both arguments becomes a strict let, so this is the definition for the other uses.
seq :: * -> ** -> **
seq a b = seq a b

|| Numbers

abs, neg, entier, sqrt, exp, log, log10, sin, cos, arctan :: num -> num
abs x = -x, if x < 0
      = x, otherwise
neg = prim_negate
entier = prim_entier
sqrt = prim_sqrt
exp = prim_exp
log = prim_log
log10 = prim_log10
sin = prim_sin
cos = prim_cos
arctan = prim_arctan

subtract :: num -> num -> num
subtract a b = b - a

integer :: num -> bool
integer = prim_integer

e, pi, hugenum, tinynum :: num
e = 2.718281828459045
pi = 3.141592653589793
hugenum = 1.7976931348623157e308
tinynum = 4.9406564584124654e-324

numval :: [char] -> num
numval = prim_numval

shownum, showhex, showoct :: num -> [char]
shownum n = prim_shownum n []
showhex = prim_showhex
showoct = prim_showoct

showfloat, showscaled :: num -> num -> [char]
showfloat = prim_showfloat
showscaled = prim_showscaled

|| Characters

code :: char -> num
code = prim_code

decode :: num -> char
decode = prim_decode

digit, letter :: char -> bool
digit c = '0' <= c & c <= '9'
letter c = 'a' <= c & c <= 'z' \/ 'A' <= c & c <= 'Z'

|| The ends of a list

hd, last :: [*] -> *
hd (x:xs) = x
hd [] = prim_fail "hd of an empty list"

last (x:xs) = last_after x xs
last [] = prim_fail "last of an empty list"

last_after x [] = x
last_after x (y:ys) = last_after y ys

tl, init :: [*] -> [*]
tl (x:xs) = xs
tl [] = prim_fail "tl of an empty list"

init (x:xs) = init_after x xs
init [] = prim_fail "init of an empty list"

init_after x [] = []
init_after x (y:ys) = x : init_after y ys

postfix :: * -> [*] -> [*]
postfix x xs = xs ++ [x]

take, drop :: num -> [*] -> [*]
take n xs = take_whole n xs, if integer n
          = fractional "take" n, otherwise

take_whole n xs = [], if n <= 0
take_whole n (x:xs) = x : take_whole (n - 1) xs
take_whole n [] = []

drop n xs = drop_whole n xs, if integer n
          = fractional "drop" n, otherwise

drop_whole n xs = xs, if n <= 0
drop_whole n (x:xs) = drop_whole (n - 1) xs
drop_whole n [] = []

fractional :: [char] -> num -> *
fractional name n = prim_fail (name ++ " needs an integer, but was given " ++ shownum n)

takewhile, dropwhile, filter :: (* -> bool) -> [*] -> [*]
takewhile p [] = []
takewhile p (x:xs) = x : takewhile p xs, if p x
                   = [], otherwise

dropwhile p [] = []
dropwhile p (x:xs) = dropwhile p xs, if p x
                   = x : xs, otherwise

|| Making and transforming lists

filter p [] = []
filter p (x:xs) = x : filter p xs, if p x
                = filter p xs, otherwise

map :: (* -> **) -> [*] -> [**]
map f [] = []
map f (x:xs) = f x : map f xs

map2 :: (* -> ** -> ***) -> [*] -> [**] -> [***]
map2 f (a:as) (b:bs) = f a b : map2 f as bs
map2 f as bs = []

concat :: [[*]] -> [*]
concat [] = []
concat (xs:xss) = xs ++ concat xss

reverse :: [*] -> [*]
reverse xs = reverse_onto xs []

reverse_onto [] done = done
reverse_onto (x:xs) done = reverse_onto xs (x : done)

index :: [*] -> [num]
index xs = index_from 0 xs

index_from n [] = []
index_from n (x:xs) = seq n (n : index_from (n + 1) xs)

iterate :: (* -> *) -> * -> [*]
iterate f x = x : iterate f (f x)

repeat :: * -> [*]
repeat x = xs where xs = x : xs

rep :: num -> * -> [*]
rep n x = rep_whole n x, if integer n
        = fractional "rep" n, otherwise

rep_whole n x = [], if n <= 0
              = x : rep_whole (n - 1) x, otherwise

transpose :: [[*]] -> [[*]]
transpose ((x:xs):rows) = (x : first_column rows) : transpose (xs : other_columns rows)
transpose rows = []

first_column ((x:xs):rows) = x : first_column rows
first_column rows = []

other_columns ((x:xs):rows) = xs : other_columns rows
other_columns rows = []

zip :: ([*], [**]) -> [(*, **)]
zip (as, bs) = zip2 as bs

zip2 :: [*] -> [**] -> [(*, **)]
zip2 (a:as) (b:bs) = (a, b) : zip2 as bs
zip2 as bs = []

zip3 :: [*] -> [**] -> [***] -> [(*, **, ***)]
zip3 (a:as) (b:bs) (c:cs) = (a, b, c) : zip3 as bs cs
zip3 as bs cs = []

zip4 :: [*] -> [**] -> [***] -> [****] -> [(*, **, ***, ****)]
zip4 (a:as) (b:bs) (c:cs) (d:ds) = (a, b, c, d) : zip4 as bs cs ds
zip4 as bs cs ds = []

zip5 :: [*] -> [**] -> [***] -> [****] -> [*****] -> [(*, **, ***, ****, *****)]
zip5 (a:as) (b:bs) (c:cs) (d:ds) (f:fs) = (a, b, c, d, f) : zip5 as bs cs ds fs
zip5 as bs cs ds fs = []

zip6 :: [*] -> [**] -> [***] -> [****] -> [*****] -> [******]
        -> [(*, **, ***, ****, *****, ******)]
zip6 (a:as) (b:bs) (c:cs) (d:ds) (f:fs) (g:gs) = (a, b, c, d, f, g) : zip6 as bs cs ds fs gs
zip6 as bs cs ds fs gs = []

|| Folds

foldl :: (* -> ** -> *) -> * -> [**] -> *
foldl f total [] = total
foldl f total (x:xs) = seq next (foldl f next xs) where next = f total x

foldr :: (* -> ** -> **) -> ** -> [*] -> **
foldr f end [] = end
foldr f end (x:xs) = f x (foldr f end xs)

foldl1, foldr1 :: (* -> * -> *) -> [*] -> *
foldl1 f (x:xs) = foldl f x xs
foldl1 f [] = prim_fail "foldl1 of an empty list"

foldr1 f (x:xs) = foldr_after f x xs
foldr1 f [] = prim_fail "foldr1 of an empty list"

foldr_after f x [] = x
foldr_after f x (y:ys) = f x (foldr_after f y ys)

scan :: (* -> ** -> *) -> * -> [**] -> [*]
scan f total xs = total : scan_after f total xs

scan_after f total [] = []
scan_after f total (x:xs) = next : scan_after f next xs where next = f total x

sum, product :: [num] -> num
sum xs = sum_from 0 xs
product xs = product_from 1 xs

sum_from total [] = total
sum_from total (x:xs) = seq next (sum_from next xs) where next = total + x

product_from total [] = total
product_from total (x:xs) = seq next (product_from next xs) where next = total * x

and, or :: [bool] -> bool
and [] = True
and (x:xs) = x & and xs

or [] = False
or (x:xs) = x \/ or xs

|| Order and equality. Of equal values, the earlier is chosen.

max2, min2 :: * -> * -> *
max2 a b = a, if a >= b
         = b, otherwise
min2 a b = b, if a > b
         = a, otherwise

max, min :: [*] -> *
max (x:xs) = max_from x xs
max [] = prim_fail "max of an empty list"

min (x:xs) = min_from x xs
min [] = prim_fail "min of an empty list"

max_from best [] = best
max_from best (x:xs) = max_from best xs, if best >= x
                     = max_from x xs, otherwise

min_from best [] = best
min_from best (x:xs) = min_from x xs, if best > x
                     = min_from best xs, otherwise

member :: [*] -> * -> bool
member [] wanted = False
member (x:xs) wanted = wanted = x \/ member xs wanted

mkset :: [*] -> [*]
mkset xs = unseen [] xs

unseen seen [] = []
unseen seen (x:xs) = unseen seen xs, if member seen x
                   = x : unseen (x : seen) xs, otherwise

limit :: [*] -> *
limit (x:xs) = limit_after x xs
limit [] = prim_fail "limit of an empty list"

limit_after x (y:ys) = x, if x = y
                     = limit_after y ys, otherwise
limit_after x [] = prim_fail "limit of a list in which no value repeats"

merge :: [*] -> [*] -> [*]
merge [] ys = ys
merge (x:xs) ys = merge_left x xs ys

|| Each of these holds the head of one list apart, so that no cell is built only to be matched.
merge_left x xs [] = x : xs
merge_left x xs (y:ys) = x : merge_right xs y ys, if x <= y
                       = y : merge_left x xs ys, otherwise

merge_right [] y ys = y : ys
merge_right (x:xs) y ys = x : merge_right xs y ys, if x <= y
                        = y : merge_left x xs ys, otherwise

|| A merge sort from the bottom up, which starts from the runs that are already in order.
sort :: [*] -> [*]
sort xs = merge_all (runs xs)

runs [] = []
runs [x] = [[x]]
runs (x:y:rest) = rising y [x] rest, if x <= y
                = falling y [x] rest, otherwise

rising x run (y:ys) = rising y (x : run) ys, if x <= y
rising x run rest = seq whole (whole : runs rest) where whole = reverse_onto run [x]

falling x run (y:ys) = falling y (x : run) ys, if x > y
falling x run rest = (x : run) : runs rest

merge_all [] = []
merge_all [run] = run
merge_all several = merge_all (merge_pairs several)

merge_pairs (a:b:rest) = seq both (both : merge_pairs rest) where both = merge a b
merge_pairs rest = rest

|| Text

lay, layn :: [[char]] -> [char]
lay [] = []
lay (line:rest) = line ++ '\n' : lay rest

layn all = layn_from 1 all

layn_from n [] = []
layn_from n (line:rest) = rjustify 4 (shownum n) ++ ") " ++ line ++ '\n' : layn_from (n + 1) rest

|| The collector makes the selections from first_line's pair, so `rest` does not hold on to `line`.
lines :: [char] -> [[char]]
lines [] = []
lines text = line : rest where (line, rest) = first_line text

first_line [] = ([], [])
first_line (c:text) = ([], lines text), if c = '\n'
                    = (c : line, rest), otherwise
                      where (line, rest) = first_line text

spaces :: num -> [char]
spaces n = rep_whole n ' ', if integer n
         = fractional "spaces" n, otherwise

ljustify, rjustify, cjustify :: num -> [char] -> [char]
ljustify width text = text ++ spaces (width - #text)
rjustify width text = spaces (width - #text) ++ text
cjustify width text = spaces left ++ text ++ spaces (gap - left)
                      where
                      gap = width - #text
                      left = gap div 2
