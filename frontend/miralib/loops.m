|| The helpers of stdenv.m, in its order. Scripts cannot name these.

|| The ends of a list

last_after x [] = x
last_after x (y:ys) = last_after y ys

init_after x [] = []
init_after x (y:ys) = x : init_after y ys

take_whole n xs = [], if n <= 0
take_whole n (x:xs) = x : take_whole (n - 1) xs
take_whole n [] = []

drop_whole n xs = xs, if n <= 0
drop_whole n (x:xs) = drop_whole (n - 1) xs
drop_whole n [] = []

|| Making and transforming lists

reverse_onto [] done = done
reverse_onto (x:xs) done = reverse_onto xs (x : done)

index_from n [] = []
index_from n (x:xs) = seq n (n : index_from (n + 1) xs)

rep_whole n x = [], if n <= 0
              = x : rep_whole (n - 1) x, otherwise

first_column ((x:xs):rows) = x : first_column rows
first_column rows = []

other_columns ((x:xs):rows) = xs : other_columns rows
other_columns rows = []

|| Folds

foldr_after f x [] = x
foldr_after f x (y:ys) = f x (foldr_after f y ys)

scan_after f total [] = []
scan_after f total (x:xs) = next : scan_after f next xs where next = f total x

sum_from total [] = total
sum_from total (x:xs) = seq next (sum_from next xs) where next = total + x

product_from total [] = total
product_from total (x:xs) = seq next (product_from next xs) where next = total * x

|| Order and equality. Of equal values, the earlier is chosen.

max_from best [] = best
max_from best (x:xs) = max_from best xs, if best >= x
                     = max_from x xs, otherwise

min_from best [] = best
min_from best (x:xs) = min_from x xs, if best > x
                     = min_from best xs, otherwise

unseen seen [] = []
unseen seen (x:xs) = unseen seen xs, if member seen x
                   = x : unseen (x : seen) xs, otherwise

|| The head of the waiting list is held apart, so that no cell is built only to be matched. As in
|| mira, a tie goes to the list that gave the last item, which shows only between 1 and 1.0.
merge_on [] y ys = y : ys
merge_on (x:xs) y ys = x : merge_on xs y ys, if x <= y
                     = y : merge_on ys x xs, otherwise

|| Sorts the first n items, of which there is at least one.
sort_first 1 (x:xs) = [x]
sort_first n xs = merge (sort_first half xs) (sort_first (n - half) (skip half xs))
                  where half = n div 2

|| Text

layn_from n [] = []
layn_from n (line:rest) = rjustify 4 (shownum n) ++ ") " ++ line ++ '\n' : layn_from (n + 1) rest

first_line [] = ([], [])
first_line (c:text) = ([], lines text), if c = '\n'
                    = (c : line, rest), otherwise
                      where (line, rest) = first_line text
