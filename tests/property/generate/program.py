"""Generated programs, and their text.

Whatever can be replaced or dropped sits in a list, so that a program is edited in place. A
definition that nothing names is left out of the text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from property.generate.types import Type

HOLE = "{}"
NAME = re.compile(r"[A-Za-z]\w*")

# `zero` keeps the optimiser from working a whole program out, and `probe` is for the oracle.
PRELUDE = "zero = #$* - 1\nprobe n x = x\n"


@dataclass
class Expression:
    """Its text is always an atom: a name, a literal, or something in brackets."""

    type: Type
    template: str
    parts: list["Expression"] = field(default_factory=list)

    def __str__(self) -> str:
        return self.template.format(*self.parts)


@dataclass
class Equation:
    left: str
    # Each is a value and its guard. The last may be a value alone.
    alternatives: list[list[Expression]] = field(default_factory=list)
    where: list["Definition"] = field(default_factory=list)

    def right_lines(self) -> list[str]:
        last = ", otherwise" if len(self.alternatives) > 1 else ""
        return [
            f"= {value}, if {guard[0]}" if guard else f"= {value}{last}"
            for value, *guard in self.alternatives
        ]

    def lines(self) -> list[str]:
        right = self.right_lines()
        if local := [line for _, lines in used(self.where, right) for line in lines]:
            right += [f"  {line}" for line in ["where", *local]]
        if len(right) == 1:
            return [f"{self.left} {right[0]}"]
        return [self.left, *(f"  {line}" for line in right)]


@dataclass
class Definition:
    names: list[str]
    equations: list[Equation] = field(default_factory=list)
    declaration: str = ""  # A specification, or an algebraic type.

    def lines(self) -> list[str]:
        lines = [line for equation in self.equations for line in equation.lines()]
        return [self.declaration, *lines] if self.declaration else lines


@dataclass
class Program:
    """Its top-level names are its own, so that many programs can share a script."""

    name: str  # Of the string that is its result.
    definitions: list[Definition]

    def text(self) -> str:
        return "".join(f"{x}\n" for _, lines in used(self.definitions, [self.name]) for x in lines)

    def used_definitions(self) -> Iterator[Definition]:
        """At every depth, each before those that are local to it."""
        pending = used(self.definitions, [self.name])
        while pending:
            definition, _ = pending.pop()
            yield definition
            for equation in definition.equations:
                pending += used(equation.where, equation.right_lines())

    def places(self) -> Iterator[tuple[list[Expression], int]]:
        """Where each expression is, outermost first."""
        for definition in self.used_definitions():
            for equation in definition.equations:
                for alternative in equation.alternatives:
                    yield from places_in(alternative)


def places_in(row: list[Expression]) -> Iterator[tuple[list[Expression], int]]:
    for index in range(len(row)):
        yield row, index
        yield from places_in(row[index].parts)


def used(
    definitions: Sequence[Definition], users: Sequence[str]
) -> list[tuple[Definition, list[str]]]:
    """The definitions that these lines of text need, in order, each with its own lines."""
    owners = {name: index for index, each in enumerate(definitions) for name in each.names}
    found: dict[int, list[str]] = {}
    pending = list(users) if definitions else []
    while pending:
        for name in NAME.findall(pending.pop()):
            if name in owners and owners[name] not in found:
                found[owners[name]] = definitions[owners[name]].lines()
                pending += found[owners[name]]
    return [(definitions[index], found[index]) for index in sorted(found)]


def simple(name: str, value: Expression, declaration: str = "") -> Definition:
    return Definition([name], [Equation(name, [[value]])], declaration)


def script(programs: Sequence[Program]) -> str:
    """Prints a line for each program."""
    main = f"main = lay [{', '.join(program.name for program in programs)}]\n"
    return "\n".join([*(program.text() for program in programs), PRELUDE + main])
