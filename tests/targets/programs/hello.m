main = "hello, world\n"
