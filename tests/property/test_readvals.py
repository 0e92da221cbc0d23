"""`readvals` reads what `show` prints, and refuses other text with its line."""

from harness.command import CommandTest
from property.generate import literals, types
from property.generate.types import BOOL, CHAR, INT, NUM, Type
from property.generate.universe import Universe

TYPES = 30
VALUES = 12

# The edges of each way to show a character, and what the reader could take for syntax.
CODES = (0, 7, 13, 14, 31, 126, 127, 159, 160, 255, 256, 999, 1000, 0xFFFF, 0x10000, 0x10FFFF)
MARKS = "\"'\\|,()[]$-: 019afxX\n"


class Values:
    def __init__(self, seed: int) -> None:
        self.universe = Universe(seed)
        self.universe.scalars = [INT, NUM, CHAR, CHAR, BOOL]
        self.random = self.universe.random

    def of(self, type: Type, depth: int = 4) -> str:
        random = self.random
        if type == BOOL:
            return random.choice(("True", "False"))
        if type == CHAR:
            return f"(decode {random.choice((*CODES, *map(ord, MARKS)))})"
        if type == NUM and random.random() < 0.7:
            # `show` gives 16 digits, and any 15 survive the journey through a float.
            digits = random.randrange(10 ** random.choice((0, 1, 4, 15)))
            scale = random.choice((0, 0, -1, -4, -5, 1, 15, 16, random.randint(-300, 290)))
            return literals.signed(f"{digits}.0e{scale}", random.random() < 0.4)
        if type in (NUM, INT):
            return literals.integer(random)
        if type.name == "tuple":
            return f"({', '.join(self.of(part, depth - 1) for part in type.parts)})"
        if type.name == "list":
            items = [self.of(type.parts[0], depth - 1) for _ in range(random.randrange(5))]
            return f"[{', '.join(items[: max(depth, 0)])}]"
        constructors = self.universe.constructors(type)
        name, fields = random.choice(constructors) if depth > 0 else constructors[0]
        return f"({' '.join([name, *(self.of(field, depth - 1) for field in fields)])})"


def round_trip(seed: int) -> str:
    """Defines trip<seed>, which writes values to a file and prints those that come back wrong."""
    values = Values(seed)
    declarations = [values.universe.declare_type(ordered=True).declaration for _ in range(2)]
    type = values.universe.type(ordered=True, depth=3)
    while not type.parts and type.name not in values.universe.algebraic and seed % 5:
        type = values.universe.type(ordered=True, depth=3)
    return "\n".join(
        [
            *declarations,
            f"written{seed}, read{seed} :: [{types.render(type)}]",
            f"written{seed} = [{', '.join(values.of(type) for _ in range(VALUES))}]",
            f'read{seed} = readvals "values{seed}"',
            f'trip{seed} = trip "values{seed}" show written{seed} read{seed}\n',
        ]
    )


# Comparing the text as well tells 1 from 1.0, and 0.0 from -0.0.
TRIP = """
trip file text written back
  = [Tofile file (lay (map text written)), Closefile file, Stdout (lay (map verdict pairs))]
    where
    pairs = zip2 written back
    verdict (a, b) = "same", if a = b & text a = text b
                   = text a ++ " came back as " ++ text b, otherwise
"""

REFUSED = {
    "1e309": "`1e309` is too large for a float",
    "-1.7976931348623159e308": "`1.7976931348623159e308` is too large for a float",
    "0x1.8p4911": "`0x1.8p4911` is too large for a float",
    "1" * 400 + ".0": "is too large for a float",
    "1e99999999999999999999": "is too large for a float",
    "1e": "`1e` is not data",
    "1 + 2": "`+` is not data",
}


class Readvals(CommandTest):
    def test_reads_what_show_prints(self) -> None:
        main = f"main = concat [{', '.join(f'trip{seed}' for seed in range(TYPES))}]\n"
        self.write("trips.m", "".join([*map(round_trip, range(TYPES)), TRIP, main]))
        result = self.m2c("run", "-O0", "-w", "--cc=tcc", "trips.m")
        self.assertEqual(self.succeeds(result).splitlines(), ["same"] * (TYPES * VALUES))

    def test_refuses_bad_data_with_its_line(self) -> None:
        self.write("count.m", "numbers :: [num]\nnumbers = $+\nmain = #filter (> 0) numbers\n")
        self.succeeds(self.m2c("build", "-O0", "--cc=tcc", "-o", "count", "count.m"))
        largest = f"1.7976931348623157e308\n{'9' * 400}\n1e-999\n"
        self.assert_prints(self.call("./count", stdin=largest), "2")
        for text, problem in REFUSED.items():
            with self.subTest(text[:30]):
                result = self.call("./count", stdin=f"1\n{text}\n")
                self.assert_fails(result, 1, "readvals: line 2 of the standard input", problem)
