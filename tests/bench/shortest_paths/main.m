|| shortest_paths: stresses a leftist heap and a red-black set, in Dijkstra's algorithm.

heap * ::= Empty | Heap num * (heap *) (heap *)

rank :: heap * -> num
rank Empty = 0
rank (Heap r x a b) = r

meld :: heap * -> heap * -> heap *
meld Empty h = h
meld h Empty = h
meld (Heap r x a b) (Heap s y c d) = node x a (meld b (Heap s y c d)), if x <= y
                                   = node y c (meld (Heap r x a b) d), otherwise

node :: * -> heap * -> heap * -> heap *
node x a b = Heap (rank b + 1) x a b, if rank a >= rank b
           = Heap (rank a + 1) x b a, otherwise

colour ::= Red | Black
set ::= Tip | Bin colour set num set

has :: set -> num -> bool
has Tip x = False
has (Bin c l y r) x = has l x, if x < y
                    = has r x, if x > y
                    = True,    otherwise

with_member :: num -> set -> set
with_member x s = blacken (insert s)
                  where
                  blacken (Bin c l y r) = Bin Black l y r
                  insert Tip = Bin Red Tip x Tip
                  insert (Bin c l y r) = balance c (insert l) y r, if x < y
                                       = balance c l y (insert r), otherwise

balance :: colour -> set -> num -> set -> set
balance Black (Bin Red (Bin Red a x b) y c) z d = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance Black (Bin Red a x (Bin Red b y c)) z d = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance Black a x (Bin Red (Bin Red b y c) z d) = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance Black a x (Bin Red b y (Bin Red c z d)) = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance c l x r = Bin c l x r

edges :: num -> num -> [(num, num)]
edges size v = [((v * k + k * k) mod size, 1 + (v + 3 * k) mod 17) | k <- [1, 2, 3, 7]]

distances :: num -> [num]
distances size = visit Tip (Heap 1 (0, 0) Empty Empty)
                 where
                 visit seen Empty = []
                 visit seen (Heap r (d, v) a b)
                     = visit seen (meld a b),                               if has seen v
                     = d : visit (with_member v seen) (foldl push (meld a b) next), otherwise
                       where
                       next = [(d + cost, w) | (w, cost) <- edges size v; ~ has seen w]
                 push h x = meld (Heap 1 x Empty Empty) h

main :: [sys_message]
main = [Stdout (lay ["total " ++ show total])]
       where
       total = sum [sum (distances (5000 + k)) | k <- [1..numval ($* ! 1)]]
