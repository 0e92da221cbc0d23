-- printing: stresses show, padding and appending, in laying out a table of text.

import Data.Char (ord)
import Data.List (foldl')
import System.Environment (getArgs)

data Colour = Red | Green | Blue deriving Show
data Entry = Entry Int Colour [Int] deriving Show

entryFor :: Int -> Entry
entryFor n = Entry (n * n) ([Red, Green, Blue] !! (n `mod` 3)) [n `mod` 7, n `mod` 11, n `mod` 13]

ljustify, rjustify :: Int -> String -> String
ljustify width s = s ++ replicate (width - length s) ' '
rjustify width s = replicate (width - length s) ' ' ++ s

row :: Int -> String
row n = rjustify 8 (show n) ++ " | " ++ ljustify 44 (show (entryFor n)) ++ " |"

checksum :: String -> Int
checksum = foldl' mix 0
  where
    mix h c = (h * 31 + ord c) `mod` 1000000007

main :: IO ()
main = getArgs >>= \args ->
  putStrLn ("checksum " ++ show (checksum (unlines (map row [1..read (head args)]))))
