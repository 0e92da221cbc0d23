|| huffman: stresses trees, association lists and bit streams, in coding and decoding text.

tree ::= Leaf num char | Fork num tree tree

weight :: tree -> num
weight (Leaf w c) = w
weight (Fork w l r) = w

frequencies :: [char] -> [(char, num)]
frequencies [] = []
frequencies (c:cs) = (c, 1 + # filter (= c) cs) : frequencies (filter (~= c) cs)

insert :: tree -> [tree] -> [tree]
insert t [] = [t]
insert t (u:us) = t : u : us,      if weight t <= weight u
                = u : insert t us, otherwise

build :: [tree] -> tree
build [t] = t
build (a:b:rest) = build (insert (Fork (weight a + weight b) a b) rest)

codes :: tree -> [(char, [bool])]
codes (Leaf w c) = [(c, [])]
codes (Fork w l r) = [(c, False : bits) | (c, bits) <- codes l] ++
                     [(c, True : bits) | (c, bits) <- codes r]

encode :: tree -> [char] -> [bool]
encode t text = concat (map find text)
                where
                table = codes t
                find c = hd [bits | (d, bits) <- table; c = d]

unpack :: tree -> [bool] -> [char]
unpack root = walk root
              where
              walk (Leaf w c) bits = c : walk root bits
              walk (Fork w l r) [] = []
              walk (Fork w l r) (False : bits) = walk l bits
              walk (Fork w l r) (True : bits) = walk r bits

sample :: num -> [char]
sample seed = [decode (97 + (r mod 26) * (r div 26 mod 26) div 26)
              | r <- take 2000 (tl (iterate next seed))]
              where
              next x = x * 48271 mod 2147483647

trial :: num -> num
trial seed = # bits,                        if unpack t bits = text
           = error "the round trip failed", otherwise
             where
             text = sample seed
             t = build (foldr insert [] [Leaf w c | (c, w) <- frequencies text])
             bits = encode t text

main :: [sys_message]
main = [Stdout (lay ["bits " ++ show (sum (map trial [1..numval ($* ! 1)]))])]
