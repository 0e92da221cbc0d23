|| A marked tuple or sole constructor is matched no sooner than an unmarked one.
counter ::= Counter num! [num]
swap t@(a, b) = t@(b, a)
note n c@(Counter k ns) = c@(Counter n (n : ns))
latest (Counter k ns) = k
knot = fst p where p = (1, snd (swap (2, 3)))
main = lay [show (seq (swap undef) 1), show (latest (note 4 undef)), show knot,
            show (swap (swap (hd [(5, 6)])))]
