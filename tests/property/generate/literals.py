"""Numbers, characters and strings, drawn mostly from where representations change."""

from random import Random

# Immediates end at 2^30 and 2^62, machine words at 2^31, 2^32, 2^63 and 2^64, and exact floats
# at 2^53. Products of the others cross these.
BOUNDARY_BITS = (15, 16, 29, 30, 30, 31, 31, 32, 32, 53, 61, 62, 62, 62, 63, 63, 64, 64, 128)
FLOATS = ("0.0", "1.0", "2.0", "0.5", "0.1", "2.75", "1e-7", "1e15", "1e16", "1.5e30", "1e-300")
CHARACTERS = ("a", "a", "b", "c", "z", "A", "0", "9", " ", "%", "?", "\\n", "\\\\", "\\000")


def signed(magnitude: int | str, negative: bool) -> str:
    return f"(-{magnitude})" if negative else str(magnitude)


def boundary(random: Random) -> int:
    return (1 << random.choice(BOUNDARY_BITS)) + random.choice((-2, -1, -1, 0, 0, 1))


def integer(random: Random) -> str:
    magnitude = boundary(random) if random.random() < 0.25 else random.randrange(10)
    return signed(magnitude, random.random() < 0.25)


def divisor(random: Random) -> str:
    magnitude = boundary(random) if random.random() < 0.2 else random.choice((1, 2, 3, 4, 7, 8, 10))
    return signed(magnitude, random.random() < 0.3)


def count(random: Random) -> str:
    return str(random.randrange(random.choices((12, 70, 400), (92, 6, 2))[0]))


def number(random: Random) -> str:
    if random.random() < 0.3:
        return integer(random)
    magnitude = f"{boundary(random)}.0" if random.random() < 0.15 else random.choice(FLOATS)
    return signed(magnitude, random.random() < 0.25)


def truth_value(random: Random) -> str:
    return random.choice(("True", "False", "(zero = 0)", "(zero > 0)"))


def character(random: Random) -> str:
    return f"'{random.choice(CHARACTERS)}'"


def string(random: Random, longest: int = 9) -> str:
    return '"' + "".join(random.choices(CHARACTERS, k=random.randint(0, longest))) + '"'
