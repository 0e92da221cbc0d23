-- huffman: stresses trees, association lists and bit streams, in coding and decoding text.

import Data.Char (chr)
import System.Environment (getArgs)

data Tree = Leaf Int Char | Fork Int Tree Tree

weight :: Tree -> Int
weight (Leaf w _) = w
weight (Fork w _ _) = w

frequencies :: String -> [(Char, Int)]
frequencies [] = []
frequencies (c:cs) = (c, 1 + length (filter (== c) cs)) : frequencies (filter (/= c) cs)

insert :: Tree -> [Tree] -> [Tree]
insert t [] = [t]
insert t (u:us) | weight t <= weight u = t : u : us
                | otherwise = u : insert t us

build :: [Tree] -> Tree
build [t] = t
build (a:b:rest) = build (insert (Fork (weight a + weight b) a b) rest)

codes :: Tree -> [(Char, [Bool])]
codes (Leaf _ c) = [(c, [])]
codes (Fork _ l r) = [(c, False : bits) | (c, bits) <- codes l] ++
                     [(c, True : bits) | (c, bits) <- codes r]

encode :: Tree -> String -> [Bool]
encode t text = concat (map find text)
  where
    table = codes t
    find c = head [bits | (d, bits) <- table, c == d]

unpack :: Tree -> [Bool] -> String
unpack root = walk root
  where
    walk (Leaf _ c) bits = c : walk root bits
    walk (Fork _ _ _) [] = []
    walk (Fork _ l _) (False : bits) = walk l bits
    walk (Fork _ _ r) (True : bits) = walk r bits

sample :: Int -> String
sample seed = [chr (97 + (r `mod` 26) * (r `div` 26 `mod` 26) `div` 26)
              | r <- take 2000 (tail (iterate next seed))]
  where
    next x = x * 48271 `mod` 2147483647

trial :: Int -> Int
trial seed | unpack t bits == text = length bits
           | otherwise = error "the round trip failed"
  where
    text = sample seed
    t = build (foldr insert [] [Leaf w c | (c, w) <- frequencies text])
    bits = encode t text

main :: IO ()
main = getArgs >>= \args -> putStrLn ("bits " ++ show (sum (map trial [1..read (head args)])))
