|| Prints the Huffman code for the characters of its input.

%include "priority_queue"

tree ::= Leaf char | Node tree tree

tally :: [char] -> [(num, char)]
tally = runs . sort
        where
        runs []     = []
        runs (c:cs) = (1 + #takewhile (= c) cs, c) : runs (dropwhile (= c) cs)

|| Joins the two lightest trees until one is left.
code_tree :: [(num, char)] -> tree
code_tree counts
    = join (foldr insert empty [(n, Leaf c) | (n, c) <- counts])
      where
      join q = a, if is_empty (rest q)
             = join (insert (m + n, Node a b) (rest (rest q))), otherwise
               where
               (m, a) = least q
               (n, b) = least (rest q)

codes :: tree -> [(char, [char])]
codes (Leaf c)   = [(c, "")]
codes (Node a b) = [(c, bit : code) | (bit, branch) <- [('0', a), ('1', b)]
                                    ; (c, code) <- codes branch]

report :: [char] -> [char]
report []   = "nothing to encode\n"
report text = lay [ljustify 5 (show c) ++ code | (c, code) <- table]
              ++ shownum bits ++ " bits for " ++ shownum (#text) ++ " characters\n"
              where
              counts = tally text
              table  = codes (code_tree counts)
              bits   = sum [n * #code | (n, c) <- counts; (d, code) <- table; c = d]

main = report $-
