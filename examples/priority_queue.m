|| A library: priority queues, as skew heaps. Scripts that include it see only the signature.

%export queue empty insert least rest is_empty

abstype queue *
with empty    :: queue *
     insert   :: * -> queue * -> queue *
     least    :: queue * -> *
     rest     :: queue * -> queue *
     is_empty :: queue * -> bool

queue * == heap *
heap * ::= Empty | Fork * (heap *) (heap *)

empty = Empty
insert x q = meld (Fork x Empty Empty) q
least (Fork x a b) = x
rest (Fork x a b) = meld a b
is_empty Empty = True
is_empty q = False

|| Swapping the branches at every step keeps the heap balanced on average.
meld :: heap * -> heap * -> heap *
meld Empty q = q
meld q Empty = q
meld (Fork x a b) (Fork y c d) = Fork x (meld b (Fork y c d)) a, if x <= y
                               = Fork y (meld d (Fork x a b)) c, otherwise
