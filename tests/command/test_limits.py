"""A script at each limit of docs/limits.md compiles, and one past it is refused."""

from collections.abc import Callable

from harness.command import CommandTest

NESTING = 2000
CHAIN = 50000
FILES = 200

NESTED: dict[str, Callable[[int], str]] = {
    "parentheses": lambda n: "main = " + "(1+" * n + "1" + ")" * n,
    "prefix": lambda n: "main = " + "- " * n + "1",
    "where": lambda n: "main = x" + " where x = x" * n,
    "type": lambda n: "main :: " + "(" * n + "num" + ")" * n + "\nmain = 1",
    "list pattern": lambda n: "main = f []\nf " + "[" * n + "x" + "]" * n + " = 1",
    "pattern": lambda n: "main = f []\nf " + "(0:" * n + "x" + ")" * n + " = 1",
}
CHAINED: dict[str, Callable[[int], str]] = {
    "left": lambda n: "main = 1" + " + #$-" * (n - 1),
    "right": lambda n: "main = " + "1 : " * n + "[]",
}


class LimitsTest(CommandTest):
    def assert_refused(self, script: str, words: str) -> None:
        self.write("main.m", script)
        result = self.m2c("check", "main.m")
        self.assert_fails(result, 1, words)
        self.assertEqual(result.err.count("error:"), 1, result.err)

    def assert_limit(self, shapes: dict[str, Callable[[int], str]], limit: int) -> None:
        for name, script in shapes.items():
            with self.subTest(name):
                self.write("main.m", script(limit))
                self.succeeds(self.m2c("emit", "-O0", "main.m"))
                self.assert_refused(script(limit + 1), f"more than {limit} ")
                self.assert_refused(script(4 * limit), f"more than {limit} ")

    def test_nesting(self) -> None:
        self.assert_limit(NESTED, NESTING)

    def test_chains(self) -> None:
        self.assert_limit(CHAINED, CHAIN)

    def test_file_size(self) -> None:
        self.assert_refused(" " * ((16 << 20) + 1), "over the limit of 16 MB")

    def test_depth_of_files(self) -> None:
        for directive in ("%include", "%insert"):
            for n in range(1, FILES + 1):
                self.write(f"{n}.m", f'{directive} "{n + 1}.m"' if n < FILES else "")
            self.assert_prints(self.m2c("check", "1.m"), "")
            self.assert_refused(f'{directive} "1.m"', f"more than {FILES} files")

    def test_copies_that_double(self) -> None:
        self.write("insert0", "")
        self.write("free0.m", "%free { a :: num; }\n%export a\nb = [" + "a," * 5000 + "a]")
        for n in range(40):
            self.write(f"insert{n + 1}", f'%insert "insert{n}"' * 2 + " a" * 100)
            include = f'%include "free{n}" {{a = a;}} -a\n'
            self.write(f"free{n + 1}.m", "%free { a :: num; }\n%export a\n" + include * 2)
        generators = "main = " + "[1 | a, b <- " * 40 + '"' + "x" * 500 + '"' + "]" * 40
        for script in ('%insert "insert40"', '%include "free40" {a = 1;}', generators):
            with self.subTest(script[:20]):
                self.assert_refused(script, "items of the program are copies")

    def test_size_of_a_type(self) -> None:
        squarings = "".join(f"f{n + 1} = f{n} . f{n}\n" for n in range(40))
        self.assert_refused("f0 x = (x, x)\n" + squarings, "parts")
