-- shortest_paths: stresses a leftist heap and a red-black set, in Dijkstra's algorithm.

import Data.List (foldl')
import System.Environment (getArgs)

data Heap a = Empty | Heap Int a (Heap a) (Heap a)

rank :: Heap a -> Int
rank Empty = 0
rank (Heap r _ _ _) = r

meld :: Ord a => Heap a -> Heap a -> Heap a
meld Empty h = h
meld h Empty = h
meld (Heap r x a b) (Heap s y c d) | x <= y = node x a (meld b (Heap s y c d))
                                   | otherwise = node y c (meld (Heap r x a b) d)

node :: a -> Heap a -> Heap a -> Heap a
node x a b | rank a >= rank b = Heap (rank b + 1) x a b
           | otherwise = Heap (rank a + 1) x b a

data Colour = Red | Black
data Set = Tip | Bin Colour Set Int Set

has :: Set -> Int -> Bool
has Tip _ = False
has (Bin _ l y r) x | x < y = has l x
                    | x > y = has r x
                    | otherwise = True

withMember :: Int -> Set -> Set
withMember x s = blacken (insert s)
  where
    blacken (Bin _ l y r) = Bin Black l y r
    insert Tip = Bin Red Tip x Tip
    insert (Bin c l y r) | x < y = balance c (insert l) y r
                         | otherwise = balance c l y (insert r)

balance :: Colour -> Set -> Int -> Set -> Set
balance Black (Bin Red (Bin Red a x b) y c) z d = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance Black (Bin Red a x (Bin Red b y c)) z d = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance Black a x (Bin Red (Bin Red b y c) z d) = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance Black a x (Bin Red b y (Bin Red c z d)) = Bin Red (Bin Black a x b) y (Bin Black c z d)
balance c l x r = Bin c l x r

edges :: Int -> Int -> [(Int, Int)]
edges size v = [((v * k + k * k) `mod` size, 1 + (v + 3 * k) `mod` 17) | k <- [1, 2, 3, 7]]

distances :: Int -> [Int]
distances size = visit Tip (Heap 1 (0, 0) Empty Empty)
  where
    visit _ Empty = []
    visit seen (Heap _ (d, v) a b)
      | has seen v = visit seen (meld a b)
      | otherwise = d : visit (withMember v seen) (foldl' push (meld a b) next)
      where
        next = [(d + cost, w) | (w, cost) <- edges size v, not (has seen w)]
    push h x = meld (Heap 1 x Empty Empty) h

main :: IO ()
main = getArgs >>= \args -> putStrLn ("total " ++ show (total (read (head args))))
  where
    total n = sum [sum (distances (5000 + k)) | k <- [1..n]]
