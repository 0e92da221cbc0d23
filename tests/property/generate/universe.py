"""What one program is drawn from: its source of chance, its names and the types that it declares."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from property.generate import types
from property.generate.program import Definition
from property.generate.types import BOOL, CHAR, INT, NUM, Sort, Type


class Constructor(NamedTuple):
    name: str
    fields: tuple[Type, ...]


class Abstract(NamedTuple):
    type: Type
    contents: Type
    pack: str  # From the contents to the type.
    unpack: str


class Universe:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.random = Random(seed)
        self.names_made = 0
        # By name. The first constructor of a type is not recursive.
        self.algebraic: dict[str, tuple[Type, list[Constructor]]] = {}
        self.abstract: dict[str, Abstract] = {}
        # Programs differ in their mix, so that some have no float and others little else.
        self.scalars = [INT, INT, INT, *self.random.choices((INT, NUM, NUM, BOOL, CHAR), k=3)]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def local_name(self, stem: str) -> str:
        self.names_made += 1
        return f"{stem}{self.names_made}"

    def global_name(self, stem: str) -> str:
        return f"{self.local_name(stem)}_{self.seed}"

    def constructors(self, type: Type) -> list[Constructor]:
        """Those of an algebraic type, with the type's arguments in their fields; or else none."""
        if type.name not in self.algebraic:
            return []
        declared, constructors = self.algebraic[type.name]
        found = dict(zip(declared.parts, type.parts))
        return [
            Constructor(name, tuple(types.substitute(field, found) for field in fields))
            for name, fields in constructors
        ]

    def type(self, ordered: bool = False, depth: int = 2, known: Sequence[Type] = ()) -> Type:
        """Any type, which often is or holds one of those that are `known`."""
        if known and self.chance(0.55):
            type = self.random.choice(known)
        elif depth == 0 or self.chance(0.4):
            type = self.random.choice(self.scalars)
        else:
            type = self.compound([self.type(ordered, depth - 1, known) for _ in range(3)])
        fits = len(list(types.within(type))) < 10 and (types.is_ordered(type) or not ordered)
        return type if fits else self.random.choice(self.scalars)

    def compound(self, parts: list[Type]) -> Type:
        options = [
            (types.list_of(parts[0]), 8.0),
            (types.tuple_of(parts[:2]), 3.0),
            (types.tuple_of(parts), 0.7),
            (types.tuple_of([]), 0.1),
            (types.function(parts[:1], parts[1]), 2.0),
            (types.function(parts[:2], parts[2]), 1.0),
            (types.stream_of(parts[0]), 0.5),
        ]
        algebraic = [declared for declared, _ in self.algebraic.values()]
        for declared in algebraic + [each.type for each in self.abstract.values()]:
            options.append((declared._replace(parts=tuple(parts[: len(declared.parts)])), 3.0))
        return self.random.choices([type for type, _ in options], [w for _, w in options])[0]

    def declare_type(self, ordered: bool = False) -> Definition:
        """A new algebraic type: an enumeration, a record, or a sum that may be recursive."""
        params = (Type("p", (), Sort.VARIABLE),) if self.chance(0.3) else ()
        itself = Type(self.global_name("t"), params)
        widest = self.random.choice((0, 2, 3, 3, 5))
        strictness = self.random.choice((0, 0.3, 1))

        def field(recursive: bool) -> Type:
            if recursive and self.chance(0.4):
                return itself
            return params[0] if params and self.chance(0.5) else self.type(ordered, 1)

        constructors = [
            Constructor(
                self.global_name("C"),
                tuple(field(index > 0) for _ in range(self.random.randint(0, widest))),
            )
            for index in range(self.random.choice((1, 2, 2, 3, 3, 4, 9)))
        ]
        alternatives = [
            " ".join([name, *(types.render(f, params) + "!" * self.chance(strictness) for f in fs)])
            for name, fs in constructors
        ]
        fields = [field for each in constructors for field in each.fields]
        declared = itself
        if not all(field in (itself, *params) or types.is_ordered(field) for field in fields):
            declared = itself._replace(sort=Sort.UNORDERED)
        self.algebraic[itself.name] = declared, [
            Constructor(name, tuple(declared if field == itself else field for field in fields))
            for name, fields in constructors
        ]
        return Definition(
            [itself.name, *(each.name for each in constructors)],
            declaration=f"{itself.name}{' *' * len(params)} ::= {' | '.join(alternatives)}",
        )

    def declare_abstype(self) -> Definition:
        """A new abstract type, with functions to pack it, to unpack it and to show it."""
        params = (Type("p", (), Sort.VARIABLE),) if self.chance(0.4) else ()
        fixed = self.type(ordered=True, depth=1)
        contents = types.tuple_of([*params, fixed]) if params else fixed
        name, pack, unpack = map(self.global_name, ("t", "pack", "unpack"))
        self.abstract[name] = Abstract(Type(name, params), contents, pack, unpack)
        outside, inside = name + " *" * len(params), types.render(contents, params)
        plain = self.global_name("show")
        lines = [
            f"abstype {outside}",
            f"with {pack} :: {inside} -> {outside}",
            f"     {unpack} :: {outside} -> {inside}",
            f"     show{name} :: {'(* -> [char]) -> ' * len(params)}{outside} -> [char]",
            f"{outside} == {inside}",
            f"{pack} x = x",
            f"{unpack} x = x",
            f"show{name} f (x, y) = f x ++ {plain} y" if params else f"show{name} = {plain}",
            f"{plain} :: {types.render(fixed)} -> [char]",
            f'{plain} x = "<" ++ show x ++ ">"',
        ]
        return Definition([name, pack, unpack], declaration="\n".join(lines))
