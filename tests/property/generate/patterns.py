"""Patterns of every form."""

from collections.abc import Sequence

from property.generate import literals, types
from property.generate.types import BOOL, CHAR, COUNT, INT, NUM, STRING, Type
from property.generate.universe import Constructor, Universe


class Patterns:
    """Makes the patterns of one left hand side, and notes what they bind."""

    def __init__(self, universe: Universe, is_global: bool = False) -> None:
        self.universe = universe
        self.new_name = universe.global_name if is_global else universe.local_name
        self.bound: dict[str, Type] = {}
        self.can_fail = False

    def variable(self, type: Type) -> str:
        name = self.new_name("x")
        self.bound[name] = type
        return name

    def total(self, type: Type) -> str:
        """Matches every value of the type."""
        constructors = self.universe.constructors(type)
        if type.name == "tuple" and self.universe.chance(0.8):
            return f"({', '.join(map(self.total, type.parts))})"
        if len(constructors) == 1 and self.universe.chance(0.8):
            return applied(constructors[0], [self.total(f) for f in constructors[0].fields])
        if type.name == "stream" and self.universe.chance(0.4):
            return self.cell(type)
        return self.variable(type)

    def cell(self, type: Type) -> str:
        self.can_fail = True
        return f"({self.total(type.parts[0])} : {self.variable(type)})"

    def case(self, type: Type, index: int) -> str:
        """The pattern for one constructor of a list or an algebraic type."""
        if type.name == "list":
            return self.cell(type) if index else "[]"
        constructor = self.universe.constructors(type)[index]
        return applied(constructor, [self.total(field) for field in constructor.fields])

    def any(self, type: Type, depth: int = 2) -> str:
        universe, random = self.universe, self.universe.random
        repeatable = [name for name, bound in self.bound.items() if bound == type]
        if repeatable and types.is_ordered(type) and universe.chance(0.1):
            self.can_fail = True
            return random.choice(repeatable)
        if depth == 0 or universe.chance(0.25 if depth > 1 else 0.55):
            return self.variable(type)
        if type.name == "tuple":
            return f"({', '.join(self.any(part, depth) for part in type.parts)})"
        if constructors := universe.constructors(type):
            self.can_fail |= len(constructors) > 1
            constructor = random.choice(constructors)
            return applied(constructor, [self.any(f, depth - 1) for f in constructor.fields])
        if pattern := self.refutable(type, depth):
            self.can_fail = True
        return pattern or self.variable(type)

    def refutable(self, type: Type, depth: int) -> str | None:
        universe, random = self.universe, self.universe.random
        if type in (INT, NUM, COUNT):
            amount = literals.boundary(random) if universe.chance(0.15) else random.randrange(4)
            if universe.chance(0.35):
                return f"({self.variable(type)} + {amount})"
            return literals.signed(amount, amount > 0 and universe.chance(0.2))
        if type == BOOL:
            return random.choice(("True", "False"))
        if type == CHAR:
            return literals.character(random)
        if type == STRING and universe.chance(0.3):
            return literals.string(random, 2)
        if type.name == "list" and universe.chance(0.35):
            items = [self.any(type.parts[0], depth - 1) for _ in range(random.randrange(4))]
            return f"[{', '.join(items)}]"
        if type.name in ("list", "stream"):
            return f"({self.any(type.parts[0], depth - 1)} : {self.any(type, depth - 1)})"
        return None


def applied(constructor: Constructor, fields: Sequence[str]) -> str:
    return f"({constructor.name} {' '.join(fields)})" if fields else constructor.name
