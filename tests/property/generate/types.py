"""The generator's types: Miranda's, made finer so that most programs succeed.

`num` is split into any number, an integer, a small natural and an integer that is seldom zero,
and a list that never ends is a `stream`.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple


class Sort(IntEnum):
    ORDERED = 0  # Can be compared and shown, if its parts can.
    UNORDERED = 1
    VARIABLE = 2
    ORDERED_VARIABLE = 3


class Type(NamedTuple):
    name: str
    parts: tuple["Type", ...] = ()
    sort: Sort = Sort.ORDERED


Substitution = dict[Type, Type]

NUM, INT, COUNT, DIVISOR = Type("num"), Type("int"), Type("count"), Type("divisor")
BOOL, CHAR = Type("bool"), Type("char")
NUMBERS = (NUM, INT, COUNT, DIVISOR)
NARROWER = {NUM: (INT, COUNT), INT: (COUNT, DIVISOR)}


def list_of(item: Type) -> Type:
    return Type("list", (item,))


def stream_of(item: Type) -> Type:
    return Type("stream", (item,), Sort.UNORDERED)


def tuple_of(parts: Sequence[Type]) -> Type:
    return Type("tuple", tuple(parts))


def function(params: Sequence[Type], result: Type) -> Type:
    for param in reversed(params):
        result = Type("->", (param, result), Sort.UNORDERED)
    return result


STRING = list_of(CHAR)


def is_variable(type: Type) -> bool:
    return type.sort >= Sort.VARIABLE


def is_ordered(type: Type) -> bool:
    return type.sort in (Sort.ORDERED, Sort.ORDERED_VARIABLE) and all(map(is_ordered, type.parts))


def within(type: Type) -> Iterator[Type]:
    """The type, and its parts at every depth."""
    yield type
    for part in type.parts:
        yield from within(part)


def variables(type: Type) -> tuple[Type, ...]:
    return tuple(dict.fromkeys(filter(is_variable, within(type))))


def substitute(type: Type, found: Mapping[Type, Type]) -> Type:
    if not type.parts:
        return found.get(type, type)
    return Type(type.name, tuple(substitute(part, found) for part in type.parts), type.sort)


def match(pattern: Type, type: Type, generic: Sequence[Type], found: Substitution) -> bool:
    """Whether `pattern` becomes `type` by a choice of its generic variables, added to `found`."""
    if pattern in generic:
        allowed = pattern.sort == Sort.VARIABLE or is_ordered(type)
        return allowed and found.setdefault(pattern, type) == type
    if pattern.name != type.name or len(pattern.parts) != len(type.parts):
        return False
    return all(match(a, b, generic, found) for a, b in zip(pattern.parts, type.parts))


def render(type: Type, stars: Sequence[Type] = ()) -> str:
    """In Miranda's notation, with `stars` for *, ** and so on."""
    parts = [render(part, stars) for part in type.parts]
    if type in stars:
        return "*" * (stars.index(type) + 1)
    if type in NUMBERS:
        return "num"
    if type.name in ("list", "stream"):
        return f"[{parts[0]}]"
    if type.name == "tuple":
        return f"({', '.join(parts)})"
    if type.name == "->":
        return f"({parts[0]} -> {parts[1]})"
    return f"({type.name} {' '.join(parts)})" if parts else type.name


def parse(text: str) -> Type:
    """Reads a type such as `(a -> e) -> [a] -> <e>`: <a> is a stream, and e is ordered."""
    tokens = re.findall(r"->|\w+|\S", text)[::-1]

    def arrow() -> Type:
        left = atom()
        if tokens and tokens[-1] == "->":
            tokens.pop()
            return function([left], arrow())
        return left

    def atom() -> Type:
        token = tokens.pop()
        if token.isalpha():
            sort = Sort.ORDERED_VARIABLE if token == "e" else Sort.VARIABLE
            return Type(token, (), sort) if len(token) == 1 else Type(token)
        parts = [arrow()]
        while tokens.pop() == ",":
            parts.append(arrow())
        if token == "(":
            return tuple_of(parts) if len(parts) > 1 else parts[0]
        return list_of(parts[0]) if token == "[" else stream_of(parts[0])

    return arrow()
