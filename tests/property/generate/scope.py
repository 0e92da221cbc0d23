"""The names that an expression may use, and the places where it may ask for new ones."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from property.generate import types
from property.generate.operations import Operation
from property.generate.program import Definition
from property.generate.types import Type


@dataclass
class Scope:
    outer: "Scope | None" = None
    definitions: list[Definition] | None = None  # Its `where`; a comprehension has none.
    type_variables: tuple[Type, ...] = ()  # Those of every polymorphic function around it.
    operations: list[Operation] = field(default_factory=list)
    unused: dict[str, Type] = field(default_factory=dict)

    def inner(self, where: list[Definition] | None, generic: tuple[Type, ...] = ()) -> "Scope":
        return Scope(self, where, self.type_variables + generic)

    def bind(self, variables: Mapping[str, Type]) -> None:
        self.operations += [Operation(name, type, 8) for name, type in variables.items()]
        self.unused.update(variables)

    def note_use(self, name: str) -> None:
        for scope in self.outwards():
            scope.unused.pop(name, None)

    def outwards(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.outer

    def visible(self) -> list[Operation]:
        return [operation for scope in self.outwards() for operation in scope.operations]

    def known_types(self) -> list[Type]:
        """The types that it is easy to find a value of."""
        return [
            part
            for operation in self.visible()
            if not operation.generic and operation.type.name != "->"
            for part in (operation.type, *operation.type.parts)
        ]

    def homes(self, type: Type) -> list["Scope"]:
        """The scopes that could define something of this type, innermost first."""
        needed = set(types.variables(type))
        return [
            scope
            for scope in self.outwards()
            if scope.definitions is not None and needed <= set(scope.type_variables)
        ]
