"""The ways to make a value from others: names in scope, operators and the standard environment."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from property.generate import types
from property.generate.program import HOLE, Expression
from property.generate.types import Substitution, Type


class Operation(NamedTuple):
    """The first arguments fill the template's holes, and it is applied to any others."""

    template: str
    type: Type
    weight: float
    generic: tuple[Type, ...] = ()

    def apply(self, args: Sequence[Expression], result: Type) -> Expression:
        others = len(args) - self.template.count(HOLE)
        template = f"({self.template}{f' {HOLE}' * others})" if others else self.template
        return Expression(result, template, list(args))


class Use(NamedTuple):
    """An operation, with the arguments that it needs to give a wanted type."""

    operation: Operation
    params: tuple[Type, ...]
    found: Substitution


def uses(operation: Operation, goal: Type) -> Iterator[Use]:
    for params, result in saturations(operation.type)[operation.template.count(HOLE) :]:
        if result in types.NARROWER.get(goal, ()):
            yield Use(operation, params, {})
        elif result.name == goal.name or result in operation.generic:
            found: Substitution = {}
            if types.match(result, goal, operation.generic, found):
                yield Use(operation, params, found)


@lru_cache(maxsize=4096)
def saturations(type: Type) -> tuple[tuple[tuple[Type, ...], Type], ...]:
    """For no arguments, one, and so on: their types, and the type of the result."""
    later = saturations(type.parts[1]) if type.name == "->" else ()
    return (((), type), *(((type.parts[0], *params), result) for params, result in later))


# A weight, templates with a semicolon between them, and their type.
TABLE = """
8   ({} + {}); ({} - {}); ({} * {})                 :: int -> int -> int
12  ({} + {}); ({} - {}); ({} * {})                 :: num -> num -> num
1   (+); (-); (*); subtract; ({} +); (* {})         :: int -> int -> int
1   (+); (-); (*); (+ {}); ({} -)                   :: num -> num -> num
4   ({} div {}); ({} mod {})                        :: int -> divisor -> int
1   (div {}); (mod {})                              :: divisor -> int -> int
6   ({} / {})                                       :: num -> divisor -> num
1   ({} ^ {})                                       :: int -> count -> int
1.5 (-{}); neg; abs; ({} + 1); ({} - 1); ({} * 2)   :: int -> int
2   (-{}); abs; (sqrt (abs {})); ({} / 2)           :: num -> num
3   entier                                          :: num -> int
0.3 sqrt                                            :: num -> num
2   code                                            :: char -> int
3   (#{})                                           :: [a] -> int
3   sum; (product (take 6 {}))                      :: [int] -> int
4   sum; (product (take 6 {}))                      :: [num] -> num
4   (zero + {})                                     :: int -> int
40  ({} mod 5); ({} mod 11); (abs {} mod 8)         :: int -> count
20  (#(take 9 {}))                                  :: [a] -> count
40  (abs {} + 1); (2 * {} - 1)                      :: int -> divisor
8   {}                                              :: int -> divisor
4   (decode ({} mod 95 + 32)); (decode ({} mod 300)) :: int -> char

4   ({} = {}); ({} ~= {}); ({} < {}); ({} >= {})    :: e -> e -> bool
4   ({} = {}); ({} < {}); ({} <= {}); ({} > {})     :: int -> int -> bool
2   ({} = {}); ({} <= {}); ({} > {})                :: num -> num -> bool
1   (=); (<); (~= {}); (< {}); ({} <=); (> {})      :: e -> e -> bool
2   ({} < {} <= {})                                 :: e -> e -> e -> bool
4   ({} mod 2 = 0); ({} mod 3 ~= 0); ({} > 0)       :: int -> bool
3   ({} & {}); ({} \\/ {})                          :: bool -> bool -> bool
0.5 (&); (\\/)                                      :: bool -> bool -> bool
2   (~{}); (~)                                      :: bool -> bool
1.5 and; or                                         :: [bool] -> bool
2   integer                                         :: num -> bool
1   digit; letter                                   :: char -> bool
2   member                                          :: [e] -> e -> bool
2   ({} = [])                                       :: [e] -> bool

0.3 id; ([{}] ! zero)                               :: a -> a
0.3 force                                           :: e -> e
0.4 const                                           :: a -> b -> a
1   seq                                             :: a -> b -> b
0.4 converse                                        :: (a -> b -> c) -> b -> a -> c
0.7 ({} {})                                         :: (a -> b) -> a -> b
2   ({} . {})                                       :: (b -> c) -> (a -> b) -> a -> c
0.7 fst                                             :: (a, b) -> a
0.7 snd                                             :: (a, b) -> b
0.5 max2; min2                                      :: e -> e -> e
0.1 hd; last                                        :: [a] -> a
0.1 ({} ! {})                                       :: [a] -> count -> a
0.3 (hd ({} ++ [{}]))                               :: [a] -> a -> a
0.3 (last ({} : {}))                                :: a -> [a] -> a
0.3 (max ({} : {})); (min ({} : {}))                :: e -> [e] -> e
2   foldl                                           :: (a -> b -> a) -> a -> [b] -> a
2   foldr                                           :: (a -> b -> b) -> b -> [a] -> b
0.3 (foldl1 {} ({} : {})); (foldr1 {} ({} : {}))    :: (a -> a -> a) -> a -> [a] -> a
0.5 ({} ! {})                                       :: <a> -> count -> a
0.1 until                                           :: (a -> bool) -> (a -> a) -> a -> a

4   ({} : {})                                       :: a -> [a] -> [a]
0.7 (:); ({} :); postfix                            :: a -> [a] -> [a]
5   ({} ++ {})                                      :: [a] -> [a] -> [a]
0.5 (++); (++ {})                                   :: [a] -> [a] -> [a]
1   ({} -- {}); merge                               :: [e] -> [e] -> [e]
9   map                                             :: (a -> b) -> [a] -> [b]
3   map2                                            :: (a -> b -> c) -> [a] -> [b] -> [c]
1   map2                                            :: (a -> b -> c) -> <a> -> [b] -> [c]
5   filter                                          :: (a -> bool) -> [a] -> [a]
1.5 takewhile; dropwhile                            :: (a -> bool) -> [a] -> [a]
3   concat                                          :: [[a]] -> [a]
2   (concat (map {} {}))                            :: (a -> [b]) -> [a] -> [b]
2   reverse                                         :: [a] -> [a]
0.3 tl; init                                        :: [a] -> [a]
1.5 take; drop                                      :: count -> [a] -> [a]
0.3 take; drop                                      :: int -> [a] -> [a]
4   take                                            :: count -> <a> -> [a]
1.5 rep                                             :: count -> a -> [a]
2   scan                                            :: (a -> b -> a) -> a -> [b] -> [a]
1   sort; mkset                                     :: [e] -> [e]
12  zip2                                            :: [a] -> [b] -> [(a, b)]
5   zip2                                            :: <a> -> [b] -> [(a, b)]
3   zip                                             :: ([a], [b]) -> [(a, b)]
10  zip3                                            :: [a] -> [b] -> [c] -> [(a, b, c)]
3   transpose                                       :: [[a]] -> [[a]]
2   index                                           :: [a] -> [int]
4   [1 .. {}]; [-2 .. {}]; [{} .. 12]               :: count -> [int]
1   [{}, 13 .. 30]; [20, {} .. -3]                  :: count -> [int]
2   (take 9 [{} .. {}])                             :: int -> int -> [int]
2   (take 9 [{}, {} .. {}])                         :: int -> int -> int -> [int]
3   (take 9 [{}, {} .. {}])                         :: num -> num -> num -> [num]
3   [0.5 .. {}]                                     :: count -> [num]
6   shownum                                         :: num -> [char]
2   ljustify; cjustify                              :: count -> [char] -> [char]
6   lines                                           :: [char] -> [[char]]
1   lay                                             :: [[char]] -> [char]

8   iterate                                         :: (a -> a) -> a -> <a>
2   repeat                                          :: a -> <a>
3   ({} : {})                                       :: a -> <a> -> <a>
3   ({} ++ {})                                      :: [a] -> <a> -> <a>
6   map                                             :: (a -> b) -> <a> -> <b>
3   map2                                            :: (a -> b -> c) -> <a> -> <b> -> <c>
2   scan                                            :: (a -> b -> a) -> a -> <b> -> <a>
2   drop                                            :: count -> <a> -> <a>
1   tl                                              :: <a> -> <a>
15  [{} ..]                                         :: int -> <int>
8   [{}, {} ..]                                     :: int -> int -> <int>
10  [{}, {} ..]                                     :: num -> num -> <num>
"""


def read_table() -> Iterator[Operation]:
    for row in TABLE.split("\n"):
        if row:
            forms, signature = row.split(" :: ")
            weight, templates = forms.split(maxsplit=1)
            type = types.parse(signature)
            for template in templates.split("; "):
                yield Operation(template.strip(), type, float(weight), types.variables(type))


STANDARD = tuple(read_table())


@lru_cache(maxsize=4096)
def standard_uses(goal: Type) -> tuple[Use, ...]:
    return tuple(use for operation in STANDARD for use in uses(operation, goal))
