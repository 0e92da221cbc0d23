|| Files are written, copied and read back a piece at a time.
main = [Tofile "numbers" (lay (map show [1..numval ($* ! 1)])), Closefile "numbers",
        Tofile "copy" (read "numbers"), Closefile "copy",
        Stdout (last (lines (read "copy")) ++ "\n")]
