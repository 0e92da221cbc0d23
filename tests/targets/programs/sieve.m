|| Every prime found adds a filter to the chain that the next number must pass through.
primes = sieve [2 ..]
sieve (p : xs) = p : sieve [x | x <- xs; x mod p ~= 0]

main = show (take 50 primes) ++ "\n"
