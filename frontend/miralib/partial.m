|| The standard functions that can fail. Each takes first the place in the script that uses it.

|| A definition such as `hd = hd_at caller` is written out wherever it is used, with the place of
|| that use for `caller`. So is a name for a primitive, such as `sqrt = prim_sqrt`.
caller :: ()
caller = ()

undef_at place = prim_error place "undefined"

hd_at place (x:xs) = x
hd_at place [] = prim_fail place "hd of an empty list"

tl_at place (x:xs) = xs
tl_at place [] = prim_fail place "tl of an empty list"

last_at place (x:xs) = last_after x xs
last_at place [] = prim_fail place "last of an empty list"

init_at place (x:xs) = init_after x xs
init_at place [] = prim_fail place "init of an empty list"

take_at place n xs = take_whole n xs, if integer n
                   = fractional place "take" n, otherwise

drop_at place n xs = drop_whole n xs, if integer n
                   = fractional place "drop" n, otherwise

rep_at place n x = rep_whole n x, if integer n
                 = fractional place "rep" n, otherwise

spaces_at place n = rep_whole n ' ', if integer n
                  = fractional place "spaces" n, otherwise

foldl1_at place f (x:xs) = foldl f x xs
foldl1_at place f [] = prim_fail place "foldl1 of an empty list"

foldr1_at place f (x:xs) = foldr_after f x xs
foldr1_at place f [] = prim_fail place "foldr1 of an empty list"

max_at place (x:xs) = max_from x xs
max_at place [] = prim_fail place "max of an empty list"

min_at place (x:xs) = min_from x xs
min_at place [] = prim_fail place "min of an empty list"

limit_at place (x:xs) = limit_after place x xs
limit_at place [] = prim_fail place "limit of an empty list"

limit_after place x (y:ys) = x, if x = y
                           = limit_after place y ys, otherwise
limit_after place x [] = prim_fail place "limit of a list in which no value repeats"

subscript_at place xs n = fractional place "a subscript" n, if ~integer n
                        = out_of_range place n, if n < 0
                        = first_of place n (skip n xs), otherwise

first_of place n (x:xs) = x
first_of place n [] = out_of_range place n

out_of_range place n = prim_fail place ("subscript " ++ shownum n ++ " is out of range")

fractional place name n = prim_fail place (name ++ " needs an integer, but was given " ++ shownum n)
