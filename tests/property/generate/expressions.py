"""Expressions of a wanted type.

Generation works backwards from the goal, and a name is defined only when an expression asks for
it, so little of a program is dead. `size` is roughly the number of operations still to spend.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from property.generate import literals, types
from property.generate.operations import Operation, Use, standard_uses, uses
from property.generate.patterns import Patterns
from property.generate.program import HOLE, Expression
from property.generate.scope import Scope
from property.generate.types import BOOL, CHAR, COUNT, DIVISOR, INT, NUM, STRING, Sort, Type
from property.generate.universe import Universe

LITERALS = {
    NUM: literals.number,
    INT: literals.integer,
    COUNT: literals.count,
    DIVISOR: literals.divisor,
    BOOL: literals.truth_value,
    CHAR: literals.character,
}

# Functions and markers are given a little more than their share of the size, which could go on.
DEEPEST = 30


class Expressions(ABC):
    def __init__(self, universe: Universe) -> None:
        self.universe = universe
        self.random = universe.random
        self.chance = universe.chance
        self.depth = 0

    @abstractmethod
    def new_value(self, goal: Type, scope: Scope, size: int) -> Expression:
        """Defines a name of this type."""

    @abstractmethod
    def new_function(
        self, params: Sequence[Type], result: Type, scope: Scope, size: int
    ) -> Expression:
        """Defines a function of this type."""

    @abstractmethod
    def show(self, value: Expression) -> Expression:
        """The text of a value whose type is ordered and has no variables."""

    def expression(self, goal: Type, scope: Scope, size: int) -> Expression:
        if size <= 0 or self.depth >= DEEPEST:
            return self.leaf(goal, scope)
        is_function, is_list = goal.name == "->", goal.name in ("list", "stream")
        is_data = goal.name in ("tuple", *self.universe.algebraic, *self.universe.abstract)
        options: list[tuple[Callable[[Type, Scope, int], Expression], float]] = [
            (self.call, 10),
            (self.use_of_a_variable, 8 * bool(scope.unused)),
            (self.constructed, 12 * is_data + is_list + 40 * is_function),
            (self.comprehension, 3 * is_list),
            (self.shown, 4 * (goal == STRING)),
            (self.new_value, 1.5 * (size > 1)),
            (self.call_of_a_new_function, (size > 3) * min(size / 3, 7)),
        ]
        make = self.random.choices([make for make, _ in options], [w for _, w in options])[0]
        self.depth += 1
        made = make(goal, scope, size - 1)
        self.depth -= 1
        return made

    def several(self, goals: Sequence[Type], scope: Scope, size: int) -> list[Expression]:
        """Shares out the size. Lists and functions get most, and a function at least a little."""
        shares = [self.random.random() * (2 if goal.parts else 1) for goal in goals]
        sizes = [round(size * share / sum(shares)) for share in shares]
        return [
            self.expression(goal, scope, max(part, 2 * (goal.name == "->" and size > 0)))
            for goal, part in zip(goals, sizes)
        ]

    def leaf(self, goal: Type, scope: Scope) -> Expression:
        names = [use for use in self.uses_in(scope, goal) if not use.params]
        if names and (self.chance(0.8) or types.is_variable(goal)):
            fresh = [use for use in names if use.operation.template in scope.unused]
            return self.complete(self.choose(fresh or names), goal, scope, 0)
        if goal in LITERALS:
            literal = LITERALS[goal](self.random)
            hidden = goal in types.NUMBERS and self.chance(0.3)
            return Expression(goal, f"(zero + {literal})" if hidden else literal)
        if goal == STRING:
            return Expression(goal, literals.string(self.random))
        if goal == types.list_of(INT) and self.chance(0.5):
            return Expression(goal, f"[zero .. {literals.count(self.random)}]")
        if goal.name == "->":
            plain = [use for use in standard_uses(goal) if not use.params]
            if plain and self.chance(0.6):
                return self.complete(self.choose(plain), goal, scope, 0)
            if self.chance(0.7):
                return self.constructed(goal, scope, 0)
            return Expression(goal, "(const {})", [self.leaf(goal.parts[1], scope)])
        return self.constructed(goal, scope, 0)

    def constructed(self, goal: Type, scope: Scope, size: int) -> Expression:
        """The type's own notation: a list, a tuple, a constructor, or a new function."""
        if goal.name == "->":
            params, result = [goal.parts[0]], goal.parts[1]
            while result.name == "->" and self.chance(0.85):
                params, result = [*params, result.parts[0]], result.parts[1]
            return self.new_function(params, result, scope, size + (size > 0))
        if goal.name == "stream":
            return Expression(goal, "(repeat {})", self.several(goal.parts, scope, size))
        if goal.name in ("list", "tuple"):
            is_list = goal.name == "list"
            length = self.random.choice((0, 1, 2, 2, 3, 3, 5)) if is_list else 1
            parts = self.several(goal.parts * length, scope, size)
            holes = ", ".join(HOLE for _ in parts)
            return Expression(goal, f"[{holes}]" if is_list else f"({holes})", parts)
        if constructors := self.universe.constructors(goal):
            finite = [each for each in constructors if size > 0 or goal not in each.fields]
            name, fields = self.random.choice(finite)
            return Operation(name, goal, 0).apply(self.several(fields, scope, size), goal)
        if hidden := self.universe.abstract.get(goal.name):
            contents = types.substitute(hidden.contents, dict(zip(hidden.type.parts, goal.parts)))
            value = self.expression(contents, scope, size)
            return Expression(goal, f"({hidden.pack} {HOLE})", [value])
        return Expression(goal, "undef")

    def comprehension(self, goal: Type, scope: Scope, size: int) -> Expression:
        inner = scope.inner(None)
        qualifiers: list[str] = []
        parts: list[Expression] = []
        count = self.random.choice((1, 1, 2, 2, 3))
        share = size // (count + 1)
        for index in range(count):
            if index > 0 and goal.name == "list" and self.chance(0.55):
                qualifiers.append(HOLE)
                parts.append(self.expression(BOOL, inner, max(share, 1)))
                continue
            item = self.universe.type(depth=1, known=inner.known_types())
            patterns = Patterns(self.universe)
            is_endless = goal.name == "stream" and index == 0
            selective = goal.name == "list" and self.chance(0.25)
            left = patterns.any(item) if selective else patterns.total(item)
            left = left.replace("(-", "(")  # mira refuses a negative literal here.
            is_recurrence = is_endless and self.chance(0.5)
            if index == 0 and not is_recurrence and self.chance(0.1):
                left += f", {patterns.variable(item)}"
            source = types.stream_of(item) if is_endless else types.list_of(item)
            parts.append(self.expression(item if is_recurrence else source, inner, share))
            inner.bind(patterns.bound)
            if is_recurrence:
                parts.append(self.expression(item, inner, max(share, 1)))
            qualifiers.append(f"{left} <- {{}}, {{}} .." if is_recurrence else f"{left} <- {{}}")
            if is_endless:
                break
        head = self.expression(goal.parts[0], inner, max(share, 1))
        bar = "//" if self.chance(0.08) else "|"
        return Expression(goal, f"[{HOLE} {bar} {'; '.join(qualifiers)}]", [head, *parts])

    def shown(self, goal: Type, scope: Scope, size: int) -> Expression:
        known = [type for type in scope.known_types() if not types.variables(type)]
        return self.show(self.expression(self.universe.type(True, known=known), scope, size))

    def call(self, goal: Type, scope: Scope, size: int) -> Expression:
        own = [use for use in self.uses_in(scope, goal) if use.params]
        standard = [use for use in standard_uses(goal) if use.params]
        return self.complete(self.choose(own + standard), goal, scope, size)

    def call_of_a_new_function(
        self, goal: Type, scope: Scope, size: int, given: Expression | None = None
    ) -> Expression:
        known = scope.known_types() + [goal]
        count = self.random.choices((0, 1, 2, 4, 9), (6, 10, 6, 3, 1))[0]
        params = [self.universe.type(known=known) for _ in range(count)]
        first = given.type if given else self.type_to_recurse_on(known)
        callee = self.new_function([first, *params], goal, scope, size * 2 // 3)
        args = self.several(params if given else [first, *params], scope, size // 3)
        parts = [callee, given, *args] if given else [callee, *args]
        return Expression(goal, f"({' '.join(HOLE for _ in parts)})", parts)

    def type_to_recurse_on(self, known: Sequence[Type]) -> Type:
        item = self.universe.type(known=known)
        return self.random.choice((COUNT, COUNT, types.list_of(item), item, item))

    def use_of_a_variable(self, goal: Type, scope: Scope, size: int) -> Expression:
        name, type = self.random.choice(list(scope.unused.items()))
        self.note_use(name, scope)
        return self.around(Expression(type, name), goal, scope, size)

    def around(self, given: Expression, goal: Type, scope: Scope, size: int) -> Expression:
        """An expression that has `given` as an argument, or applies it."""
        if given.type.name == "->" and self.chance(0.8):
            argument = self.expression(given.type.parts[0], scope, size // 2)
            applied = Expression(given.type.parts[1], "({} {})", [given, argument])
            return applied if applied.type == goal else self.around(applied, goal, scope, size // 2)
        options: list[Use] = []
        for operation, params, found in (*self.uses_in(scope, goal), *standard_uses(goal)):
            for param in dict.fromkeys(params):
                chosen = dict(found)
                if types.match(param, given.type, operation.generic, chosen):
                    # An operation that takes any type learns little about its argument.
                    weight = operation.weight * (0.3 if param in operation.generic else 1)
                    options.append(Use(operation._replace(weight=weight), params, chosen))
        if size > 0 and self.chance(6 / (8 + sum(use.operation.weight for use in options))):
            return self.call_of_a_new_function(goal, scope, size, given)
        return self.complete(self.choose(options), goal, scope, size, given)

    def note_use(self, template: str, scope: Scope) -> None:
        scope.note_use(template)

    def uses_in(self, scope: Scope, goal: Type) -> list[Use]:
        return [use for operation in scope.visible() for use in uses(operation, goal)]

    def choose(self, options: Sequence[Use]) -> Use:
        return self.random.choices(options, [use.operation.weight for use in options])[0]

    def complete(
        self, use: Use, goal: Type, scope: Scope, size: int, given: Expression | None = None
    ) -> Expression:
        """Settles the types that the goal leaves open, and makes the arguments."""
        self.note_use(use.operation.template, scope)
        found = dict(use.found)
        for variable in use.operation.generic:
            if variable not in found:
                ordered = variable.sort == Sort.ORDERED_VARIABLE
                found[variable] = self.universe.type(ordered, 1, scope.known_types())
        params = [types.substitute(param, found) for param in use.params]
        if given is None:
            return use.operation.apply(self.several(params, scope, size), goal)
        position = self.random.choice([i for i, param in enumerate(params) if param == given.type])
        args = self.several(params[:position] + params[position + 1 :], scope, size)
        return use.operation.apply([*args[:position], given, *args[position:]], goal)
