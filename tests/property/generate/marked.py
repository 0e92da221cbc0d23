"""Programs that overwrite cells with update markers.

Most structures are used once, but not all: the uniqueness check decides which programs are safe.
If it accepts one wrongly, the oracle, which overwrites nothing, prints something else.
"""

import re
from collections.abc import Sequence

from property.generate import types
from property.generate.definitions import Generator, Group
from property.generate.operations import Operation
from property.generate.program import Equation, Expression
from property.generate.scope import Scope
from property.generate.types import Type

MARKER = re.compile(r"= .*@")
SECOND_USE_CHANCE = 0.1


class MarkedGenerator(Generator):
    def is_recyclable(self, type: Type) -> bool:
        constructors = self.universe.constructors(type)
        has_cells = len(constructors) > 1 and any(each.fields for each in constructors)
        return type.name == "list" or has_cells

    def result(self, scope: Scope, size: int) -> Expression:
        options = (self.universe.type(ordered=True) for _ in range(4))
        goal = next(filter(self.is_recyclable, options), types.list_of(types.INT))
        return self.expression(goal, scope, size)

    def expression(self, goal: Type, scope: Scope, size: int) -> Expression:
        if size < 6 or not self.is_recyclable(goal) or self.chance(0.5):
            return super().expression(goal, scope, size)
        other = self.universe.type(depth=1)
        forms = [[goal], [goal], [goal, goal], [goal, other], [goal, other, goal]]
        params = self.random.choice(forms)
        is_split = self.chance(0.2)
        result = types.tuple_of([goal, goal]) if is_split else goal
        callee = self.new_function(params, result, scope, size // 2)
        args = self.several(params, scope, size // 2)
        call = Expression(result, f"({{}}{' {}' * len(args)})", [callee, *args])
        return self.around(call, goal, scope, 2) if is_split else call

    def note_use(self, template: str, scope: Scope) -> None:
        super().note_use(template, scope)
        if self.chance(SECOND_USE_CHANCE):
            return
        for each in scope.outwards():
            each.operations = [
                operation
                for operation in each.operations
                if operation.template != template or not self.is_used_up(operation)
            ]

    def is_used_up(self, operation: Operation) -> bool:
        if operation.type.name == "->":
            return "@" in operation.template
        return bool(operation.type.parts) or self.is_recyclable(operation.type)

    def offer_calls(self, calls: Sequence[Operation], scope: Scope) -> None:
        if self.chance(SECOND_USE_CHANCE):
            super().offer_calls(calls, scope)

    def start_case(self, name: str, group: Group, case: int) -> tuple[Equation, Scope, list[str]]:
        equation, scope, smaller = super().start_case(name, group, case)
        type = group.params[0]
        fields: tuple[Type, ...] = (type.parts[0], type) if type.name == "list" and case else ()
        form = "{} : {}"
        if constructors := self.universe.constructors(type):
            fields = constructors[case].fields
            form = constructors[case].name + " {}" * len(fields)
        if fields:
            cell = self.universe.local_name("cell")
            equation.left = equation.left.replace(" ", f" {cell}@", 1)
            overwrite = Operation(f"{cell}@({form})", types.function(fields, type), 150)
            scope.operations.append(overwrite)
        return equation, scope, smaller

    def several(self, goals: Sequence[Type], scope: Scope, size: int) -> list[Expression]:
        """Leaves room for a marker among the arguments."""
        has_marker = any("@" in operation.template for operation in scope.operations)
        return super().several(goals, scope, max(size, len(goals) * has_marker * self.chance(0.5)))

    def use_of_call(self, call: Expression, scope: Scope, size: int) -> Expression:
        markers = [use for use in self.uses_in(scope, call.type) if "@" in use.operation.template]
        if markers and call.type in markers[0].params and self.chance(0.8):
            return self.complete(markers[0], call.type, scope, size, call)
        return super().use_of_call(call, scope, size)
