"""Definitions, and whole programs.

A definition can name only those that were finished before it, except for recursive calls, whose
first argument is always nearer to the base case. So nearly every program ends.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from property.generate import types
from property.generate.expressions import Expressions
from property.generate.operations import Operation
from property.generate.patterns import Patterns
from property.generate.program import Definition, Equation, Expression, Program, simple
from property.generate.scope import Scope
from property.generate.types import BOOL, COUNT, INT, STRING, Sort, Type
from property.generate.universe import Universe

SIZES = (8, 15, 25, 25, 35, 50)

# Lists whose length depends on a count. The last two are undefined just beyond their ends.
SOURCES = (
    *("[1 .. {}]", "[1 .. {}]", "[9, 8 .. {}]", "(rep {} 3)", "(take {} (iterate (* 3) 1))"),
    "(take {0} ([1 .. {0}] ++ undef))",
    "(take {0} (takewhile ((> 0) . (99 div)) [{0}, {0} - 1 ..]))",
)

# Ways to count: when to stop, and the next value.
COUNTERS = (
    ("({} <= 0)", "({} - 1)"),
    ("({} = 0)", "({} - 1)"),
    ("({} < 1)", "({} div 2)"),
    ("({} > 12)", "({} + 1)"),
    ("({} >= zero + 20)", "({} + 3)"),
)


@dataclass(frozen=True)
class Group:
    """Functions of one type that may call each other."""

    names: list[str]
    params: Sequence[Type]
    result: Type
    generic: tuple[Type, ...]
    home: Scope

    def calls(self, smaller: Sequence[str]) -> list[Operation]:
        rest = types.function(self.params[1:], self.result)
        return [Operation(f"({name} {first})", rest, 3) for name in self.names for first in smaller]


class Generator(Expressions):
    def __init__(self, seed: int) -> None:
        super().__init__(Universe(seed))
        self.definitions: list[Definition] = []
        self.top = Scope(definitions=self.definitions)

    def program(self) -> Program:
        size = self.random.choice(SIZES)
        for _ in range(self.random.choice((0, 1, 1, 2))):
            self.definitions.append(self.universe.declare_type())
        for type, constructors in self.universe.algebraic.values():
            for name, fields in constructors:
                if fields:
                    maker = types.function(fields, type)
                    self.top.operations.append(Operation(name, maker, 1, type.parts))
        if self.chance(0.25):
            self.definitions.append(self.universe.declare_abstype())
        for type, contents, _, unpack in self.universe.abstract.values():
            viewer = types.function([type], contents)
            self.top.operations.append(Operation(unpack, viewer, 4, type.parts))

        name = f"program{self.universe.seed}"
        equation = Equation(name)
        scope = self.top.inner(equation.where)
        count = self.random.randint(1, 3)
        results = [self.show(self.result(scope, size // count)) for _ in range(count)]
        spaced = ' ++ " " ++ '.join("{}" for _ in results)
        equation.alternatives.append([Expression(STRING, f"({spaced})", results)])
        self.definitions.append(Definition([name], [equation]))
        return Program(name, self.definitions)

    def result(self, scope: Scope, size: int) -> Expression:
        if self.chance(0.25):
            return self.pipeline(scope, size)
        return self.expression(self.universe.type(ordered=True), scope, size)

    def pipeline(self, outer: Scope, size: int) -> Expression:
        """Makes, transforms and sums up a list, at every length around a compressed cell's."""
        length = Expression(COUNT, self.universe.local_name("n"))
        scope = outer.inner(None)
        scope.bind({length.template: COUNT})
        stages = self.random.randrange(4)
        share = min(size // (stages + 2), 4)
        numbers = types.list_of(INT)
        if self.chance(0.3):
            value = self.call_of_a_new_function(numbers, scope, 6, length)
        else:
            value = Expression(numbers, self.random.choice(SOURCES), [length])
        for _ in range(stages):
            item = self.random.choice((INT, INT, self.universe.type(depth=1)))
            value = self.around(value, types.list_of(item), scope, share)
        total = self.around(value, INT, scope, share + 2)
        return Expression(numbers, f"[{{}} | {length} <- [zero .. 9]]", [total])

    # `show` is refused unless its type is settled, which takes a specification.
    def show(self, value: Expression) -> Expression:
        name = self.universe.global_name("show")
        type = types.function([value.type], STRING)
        specification = f"{name} :: {types.render(value.type)} -> [char]"
        self.definitions.append(simple(name, Expression(type, "show"), specification))
        return Expression(STRING, f"({name} {{}})", [value])

    def choose_home(self, type: Type, scope: Scope, top_chance: float) -> Scope:
        homes = scope.homes(type)
        if self.chance(top_chance):
            return homes[-1]
        return homes[0] if self.chance(0.8) else self.random.choice(homes)

    def new_name(self, stem: str, home: Scope) -> str:
        return (self.universe.global_name if home is self.top else self.universe.local_name)(stem)

    def add(self, definition: Definition, home: Scope) -> None:
        assert home.definitions is not None
        home.definitions.append(definition)

    # ---- Values

    def new_value(self, goal: Type, scope: Scope, size: int) -> Expression:
        home = self.choose_home(goal, scope, 0.15)
        if self.chance(0.35):
            return self.pattern_definition(goal, home, size)
        name = self.new_name("v", home)
        equation = Equation(name)
        inner = home.inner(equation.where)
        if goal.name == "stream" and self.chance(0.7):
            equation.alternatives.append([self.cycle(Expression(goal, name), inner, size)])
        else:
            self.fill(equation, goal, inner, size)
        self.add(Definition([name], [equation]), home)
        home.bind({name: goal})
        return Expression(goal, name)

    def cycle(self, itself: Expression, scope: Scope, size: int) -> Expression:
        item = itself.type.parts[0]
        first, step = self.several([item, types.function([item], item)], scope, size)
        return Expression(itself.type, "({} : map {} {})", [first, step, itself])

    def pattern_definition(self, goal: Type, home: Scope, size: int) -> Expression:
        patterns = Patterns(self.universe, home is self.top)
        other = self.universe.type(known=home.known_types())
        name = patterns.variable(goal)
        partner = patterns.any(other) if self.chance(0.1) else patterns.total(other)
        order = self.random.choice((1, -1))
        equation = Equation(f"({', '.join([name, partner][::order])})")
        pair = types.tuple_of([goal, other][::order])
        self.fill(equation, pair, home.inner(equation.where), size)
        self.add(Definition(list(patterns.bound), [equation]), home)
        home.bind(patterns.bound)
        return Expression(goal, name)

    def fill(
        self, equation: Equation, goal: Type, scope: Scope, size: int, must_fail: bool = False
    ) -> None:
        """Gives an equation its right hand side. With `must_fail`, every value has a guard."""
        guards = self.random.choice((0, 0, 1, 1, 2)) if size > 1 else 0
        guards = max(guards, must_fail)
        share = max(size // (guards + 1), 1)
        for _ in range(guards):
            guard = self.expression(BOOL, scope, max(share // 2, 1))
            equation.alternatives.append([self.expression(goal, scope, share), guard])
        if not must_fail:
            equation.alternatives.append([self.expression(goal, scope, share)])

    # ---- Functions

    def new_function(
        self, params: Sequence[Type], result: Type, scope: Scope, size: int
    ) -> Expression:
        wanted = types.function(params, result)
        home = self.choose_home(wanted, scope, 0.35)
        generic: tuple[Type, ...] = ()
        abstractable = [param for param in params if param != COUNT]
        if abstractable and self.chance(0.2):
            actual = self.random.choice(abstractable)
            sort = Sort.ORDERED_VARIABLE if types.is_ordered(actual) else Sort.VARIABLE
            generic = (Type(self.universe.local_name("a"), (), sort),)
            params = [abstract(param, actual, generic[0]) for param in params]
            result = abstract(result, actual, generic[0])

        first = params[0]
        has_cases = first.name == "list" or len(self.universe.constructors(first)) > 1
        is_inductive = (has_cases or first == COUNT) and size > 1 and self.chance(0.8)
        count = 2 if is_inductive and size > 5 and self.chance(0.25) else 1
        names = [self.new_name("f", home) for _ in range(count)]
        group = Group(names, params, result, generic, home)
        type = types.function(params, result)
        for name in names:
            equations = self.inductive if is_inductive else self.plain
            definition = Definition([name], equations(name, group, size // count))
            if home is self.top and self.chance(0.4):
                definition.declaration = f"{name} :: {types.render(type, generic)}"
            self.add(definition, home)
        home.operations += [Operation(name, type, 12, generic) for name in names]
        return Expression(wanted, names[0])

    def start(
        self, name: str, left: Sequence[str], patterns: Patterns, group: Group
    ) -> tuple[Equation, Scope]:
        equation = Equation(" ".join([name, *left]))
        scope = group.home.inner(equation.where, group.generic)
        scope.bind(patterns.bound)
        return equation, scope

    def special_cases(self, name: str, group: Group, count: int, size: int) -> list[Equation]:
        """Equations that can fail, and so may come before others."""
        equations = []
        for _ in range(count):
            patterns = Patterns(self.universe)
            left = [patterns.any(param) for param in group.params]
            equation, scope = self.start(name, left, patterns, group)
            must_fail = not patterns.can_fail or self.chance(0.2)
            self.fill(equation, group.result, scope, size, must_fail)
            equations.append(equation)
        return equations

    def plain(self, name: str, group: Group, size: int) -> list[Equation]:
        count = self.random.choice((0, 0, 1, 2, 3)) if size > 1 else 0
        equations = self.special_cases(name, group, count, size // (count + 2))
        patterns = Patterns(self.universe)
        left = [patterns.total(param) for param in group.params]
        equation, scope = self.start(name, left, patterns, group)
        self.fill(equation, group.result, scope, size * 2 // (count + 2))
        return [*equations, equation]

    def inductive(self, name: str, group: Group, size: int) -> list[Equation]:
        """Takes the first argument apart, and recurs on its parts."""
        first = group.params[0]
        equations = self.special_cases(name, group, self.chance(0.25), size // 4)
        if first == COUNT:
            return equations + self.counting(name, group, size)
        cases = list(range(len(self.universe.constructors(first)) or 2))
        self.random.shuffle(cases)
        for case in cases:
            equation, scope, smaller = self.start_case(name, group, case)
            if smaller:
                self.fill_recursively(equation, group, smaller, scope, size * 3 // (len(cases) + 2))
            else:
                self.fill(equation, group.result, scope, size // (len(cases) + 2))
            equations.append(equation)
        return equations

    def start_case(self, name: str, group: Group, case: int) -> tuple[Equation, Scope, list[str]]:
        """Also gives the variables that stand for smaller first arguments."""
        patterns = Patterns(self.universe)
        left = [patterns.case(group.params[0], case)]
        smaller = [variable for variable, type in patterns.bound.items() if type == group.params[0]]
        left += [patterns.total(param) for param in group.params[1:]]
        return *self.start(name, left, patterns, group), smaller

    def counting(self, name: str, group: Group, size: int) -> list[Equation]:
        equations = []
        patterns = Patterns(self.universe)
        counter = patterns.variable(COUNT)
        others = [patterns.total(param) for param in group.params[1:]]
        if self.chance(0.3):
            zero = Patterns(self.universe)
            left = ["0", *(zero.total(param) for param in group.params[1:])]
            base, scope = self.start(name, left, zero, group)
            self.fill(base, group.result, scope, size // 4)
            equations.append(base)
            equation, scope = self.start(name, [f"({counter} + 1)", *others], patterns, group)
            smaller = counter
        else:
            # Functions that count in opposite directions would call each other for ever.
            counters = COUNTERS if len(group.names) == 1 else COUNTERS[:3]
            stop, smaller = (form.format(counter) for form in self.random.choice(counters))
            equation, scope = self.start(name, [counter, *others], patterns, group)
            value = self.expression(group.result, scope, size // 6)
            equation.alternatives.append([value, Expression(BOOL, stop)])
        self.fill_recursively(equation, group, [smaller], scope, size * 3 // 4)
        return [*equations, equation]

    def fill_recursively(
        self, equation: Equation, group: Group, smaller: Sequence[str], scope: Scope, size: int
    ) -> None:
        calls = group.calls(smaller)
        for variable in smaller:
            self.note_use(variable, scope)
        self.offer_calls(calls, scope)
        guards = self.random.choice((0, 0, 1))
        share = max(size // (guards + 1), 2)
        for index in range(guards + 1):
            guard = [self.expression(BOOL, scope, 2)] if index < guards else []
            args = self.several(group.params[1:], scope, share // 2)
            call = self.random.choice(calls).apply(args, group.result)
            equation.alternatives.append([self.use_of_call(call, scope, share // 2), *guard])

    def offer_calls(self, calls: Sequence[Operation], scope: Scope) -> None:
        scope.operations += calls

    def use_of_call(self, call: Expression, scope: Scope, size: int) -> Expression:
        """A tail call, a list made a cell at a time, a lazy tuple, or anything else."""
        goal = call.type
        if self.chance(0.3):
            return call
        if goal.name in ("list", "stream") and self.chance(0.6):
            item = self.expression(goal.parts[0], scope, size)
            return Expression(goal, "({} : {})", [item, call])
        if goal.name == "tuple" and goal.parts and self.chance(0.8):
            patterns = Patterns(self.universe)
            names = [patterns.variable(part) for part in goal.parts]
            self.add(Definition(names, [Equation(f"({', '.join(names)})", [[call]])]), scope)
            scope.bind(patterns.bound)
            return self.constructed(goal, scope, size + len(names))
        return self.around(call, goal, scope, size)


def abstract(type: Type, actual: Type, variable: Type) -> Type:
    """`type`, with the variable wherever it has `actual`."""
    if type == actual:
        return variable
    return type._replace(parts=tuple(abstract(part, actual, variable) for part in type.parts))
