|| Sorts ever longer lists, and prints each length, until the memory runs out.
%include "../sort_in_place" -main
sorted n = seq (sum (qsort (noise n))) (shownum n)
main = lay (map sorted [10, 20 ..])
