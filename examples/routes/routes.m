|| Routes through a network of two-way roads.

%export network no_roads add_road routes_from

%include "../priority_queue"

town == [char]
network ::= Roads [(town, town, num)]

|| A network to add roads to.
no_roads :: network
no_roads = Roads []

|| The network with one more road, between two towns and of the given length.
add_road :: town -> town -> num -> network -> network
add_road a b length (Roads roads)
  = error ("the road from " ++ a ++ " to " ++ b ++ " has a negative length"), if length < 0
  = Roads ((a, b, length) : (b, a, length) : roads), otherwise

|| The shortest route to each town that can be reached, with its length, nearest first.
|| The search goes only as far as the list is read.
routes_from :: town -> network -> [(num, [town])]
routes_from start (Roads roads)
  = search [] (insert (0, [start]) empty)
    where
    search seen waiting
      = [], if is_empty waiting
      = search seen (rest waiting), if member seen here
      = (length, reverse route) : search (here : seen) further, otherwise
        where
        (length, route) = least waiting
        here = hd route
        further = foldr insert (rest waiting) onward
        onward = [(length + step, b : route) | (a, b, step) <- roads; a = here]
