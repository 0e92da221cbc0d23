|| A list that depends on no parameter is not moved to where it would outlive its use.
nth_multiple k n = k * ([1..] ! (n - 1))
main = show [nth_multiple k (numval ($* ! 1)) | k <- [1, 2]] ++ "\n"
