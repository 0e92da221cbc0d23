#!/usr/bin/env python3
"""Measures how m2c's time and memory grow with a script, and prints Markdown tables.

Each kind of script is compiled to C at two sizes, ten times apart, so growth in proportion shows
as 10 or less. A program of 10,000 lines is then built, and run again from the cache. The status
is 1 if a target is missed.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness.benchmarks import BenchmarkError, Usage, measure, quickest
from harness.command import M2C, Word

MOST_GROWTH = 20  # Room for sorting, and for caches that the larger size overflows.
ROUNDS = 3  # The quickest at each size counts.
BUILD_SECONDS = {"-O0": 15, "-O2": 60}
RERUN_MILLISECONDS = 20
RERUNS = 51
PROGRAM_LINES = 10_000
SEED = "#$*"  # Is 1, but not to the optimiser, which could otherwise work out a whole script.


def each(count: int, line: Callable[[int], str], separator: str = "\n") -> str:
    return separator.join(line(i) for i in range(1, count + 1))


def definitions(n: int) -> str:
    body = each(n, lambda i: f"f{i} x = f{i - 1} (x + {i}), if x > 0\n   = f{i // 2} x, otherwise")
    return f"f0 x = x\n{body}\nmain = f{n} ({SEED})"


def equations(n: int) -> str:
    return each(n, lambda i: f"f {i} = {i * 7 % 1000}") + f"\nmain = f ({SEED})"


def constructors(n: int) -> str:
    cases = each(n, lambda i: f"next (C{i} x) = C{i % n + 1} (x + 1)")
    return f"t ::= {each(n, lambda i: f'C{i} num', ' | ')}\n{cases}\nmain = next (C1 ({SEED}))"


def guards(n: int) -> str:
    return "f x" + each(n, lambda i: f" = {i}, if x < {i}") + f"\nmain = f ({SEED})"


def local_definitions(n: int) -> str:
    body = each(n, lambda i: f"    v{i} = v{i - 1} + v{i // 2} mod 7")
    return f"main\n  = v{n}\n    where\n    v0 = {SEED}\n{body}"


def list_literal(n: int) -> str:
    return f"main = sum [{each(n, str, ',')}]"


def string(n: int) -> str:
    return f'main = "{"0123456789" * (n // 10)}"'


def appends(n: int) -> str:
    return f"x = show ({SEED})\nmain = " + each(n, lambda i: f'"{i}" ++ x', " ++ ")


# These two are from Dijkstra, Middelkoop and Swierstra, "Efficient Functional Unification and
# Substitution". The last type of the second has about 2^n leaves.
def linear(n: int) -> str:
    body = each(n, lambda i: f"v{i} = (snd v{i - 1}, fst v{i - 1})")
    return f"v0 = ({SEED}, 2)\n{body}\nmain = fst v{n}"


def exponential(n: int) -> str:
    body = each(n, lambda i: f"v{i} = (fst v{i - 1}, (v{i - 1}, v{i - 1}))")
    return f"v0 = ({SEED}, 2)\n{body}\nmain = fst v{n}"


@dataclass(frozen=True)
class Shape:
    name: str
    size: int  # The larger of the two.
    script: Callable[[int], str]


SHAPES = [
    Shape("definitions", 10_000, definitions),
    Shape("equations", 10_000, equations),
    Shape("constructors", 10_000, constructors),
    Shape("guards", 10_000, guards),
    Shape("locals", 10_000, local_definitions),
    Shape("appends", 10_000, appends),
    Shape("list", 200_000, list_literal),
    Shape("string", 1_000_000, string),
    Shape("LINEAR", 10_000, linear),
    Shape("EXPONENTIAL", 1_000, exponential),
]

# Every name that ends in _N is made afresh in each copy.
SECTION = """\
|| A small interpreter, with its own types and tables.

term_N ::= Number_N num | Name_N [char] | Add_N term_N term_N | Let_N [char] term_N term_N

table_N == [([char], num)]

lookup_N :: [char] -> table_N -> num
lookup_N name [] = error ("unbound: " ++ name)
lookup_N name ((key, value) : rest)
  = value, if key = name
  = lookup_N name rest, otherwise

value_N :: table_N -> term_N -> num
value_N table (Number_N n) = n
value_N table (Name_N name) = lookup_N name table
value_N table (Add_N a b) = value_N table a + value_N table b
value_N table (Let_N name a b) = value_N ((name, value_N table a) : table) b

text_N :: term_N -> [char]
text_N (Number_N n) = shownum n
text_N (Name_N name) = name
text_N (Add_N a b) = "(" ++ text_N a ++ " + " ++ text_N b ++ ")"
text_N (Let_N name a b) = name ++ " = " ++ text_N a ++ "; " ++ text_N b

build_N :: [num] -> term_N
build_N [] = Name_N "x"
build_N [n] = Number_N n
build_N ns
  = Add_N (build_N left) (build_N right)
    where
    half = #ns div 2
    (left, right) = (take half ns, drop half ns)

|| Its result depends on the section before.
result_N :: num -> num
result_N seed
  = (value_N [] term + #text_N term) mod 1000
    where
    term = Let_N "x" (Number_N seed) (build_N odds)
    odds = [n * n | n <- [1 .. seed mod 7 + 3]; n mod 2 = 1]

after_N seed = result_N (after_P seed)

"""


def large_program() -> str:
    count = PROGRAM_LINES // SECTION.count("\n")
    body = each(count, lambda i: SECTION.replace("_N", f"_{i}").replace("_P", f"_{i - 1}"), "")
    return f"after_0 = id\n{body}main = after_{count} ({SEED})"


class Scale:
    def __init__(self, m2c: Path, folder: Path, flags: list[str]) -> None:
        self.m2c = m2c
        self.flags = flags
        self.script = folder / "script.m"
        self.result = folder / "result"
        self.environment = {"XDG_CACHE_HOME": str(folder / "cache")}
        self.missed: list[str] = []

    def compile(self, script: str, *words: Word) -> Usage:
        self.script.write_text(script)
        return measure([self.m2c, *words, self.script, "-o", self.result], self.environment)

    def median_milliseconds(self, *command: Word) -> float:
        times = []
        for _ in range(RERUNS):
            start = time.monotonic()
            measure(command, self.environment)
            times.append(time.monotonic() - start)
        return statistics.median(times) * 1000

    def growth(self, shape: Shape) -> None:
        scripts = [shape.script(size) for size in (shape.size // 10, shape.size)]
        rivals = [partial(self.compile, script, "emit", *self.flags) for script in scripts]
        small, large = quickest(rivals, ROUNDS)
        ratios = (large.seconds / small.seconds, large.megabytes / small.megabytes)
        print(
            f"| {shape.name} | {shape.size:,} | {small.seconds:.2f} | {large.seconds:.2f}"
            f" | {ratios[0]:.1f} | {small.megabytes:.0f} | {large.megabytes:.0f} | {ratios[1]:.1f} |"
        )
        if max(ratios) > MOST_GROWTH:
            self.missed.append(shape.name)

    def builds(self) -> None:
        print(f"\n| build of {PROGRAM_LINES:,} lines | elapsed s | target s | CPU s | peak MB |")
        print("|---|--:|--:|--:|--:|")
        outputs = set()
        for level, target in BUILD_SECONDS.items():
            self.compile("main = 0", "build", level)  # The runtime is compiled only once.
            start = time.monotonic()
            usage = self.compile(large_program(), "build", level)
            elapsed = time.monotonic() - start  # Its C files are compiled in parallel.
            outputs.add(measure([self.result]).output)
            print(f"| {level} | {elapsed:.1f} | {target} |", end=" ")
            print(f"{usage.seconds:.1f} | {usage.megabytes:.0f} |")
            if elapsed > target:
                self.missed.append(f"build {level}")
        if len(outputs) > 1:
            raise BenchmarkError(f"the builds print different results: {outputs}")

    def rerun(self) -> None:
        self.compile(large_program(), "build", "-O0")
        alone = self.median_milliseconds(self.result)
        added = self.median_milliseconds(self.m2c, "run", "-O0", self.script) - alone
        print(f"\nA second `m2c run` adds {added:.1f} ms; the target is {RERUN_MILLISECONDS} ms.")
        if added > RERUN_MILLISECONDS:
            self.missed.append("rerun")


def main() -> int:
    known = [*(shape.name for shape in SHAPES), "build", "rerun"]
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options are m2c emit's.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    parser.add_argument("--m2c", type=Path, default=M2C)
    options, flags = parser.parse_known_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no measurement {unknown.pop()}")
    names = options.names or known

    with tempfile.TemporaryDirectory(prefix="m2c-scale-") as folder:
        scale = Scale(options.m2c, Path(folder), flags)
        print("| script | size | s at a tenth | s | growth | MB at a tenth | MB | growth |")
        print("|---|--:|--:|--:|--:|--:|--:|--:|")
        try:
            for shape in SHAPES:
                if shape.name in names:
                    scale.growth(shape)
                    sys.stdout.flush()
            if "build" in names:
                scale.builds()
            if "rerun" in names:
                scale.rerun()
        except BenchmarkError as error:
            sys.exit(f"FAIL {error}")
    if scale.missed:
        print(f"\nMissed: {', '.join(scale.missed)}", file=sys.stderr)
    return 1 if scale.missed else 0


if __name__ == "__main__":
    sys.exit(main())
