"""Random definitions that pass lists, trees, pairs and closures among functions with markers.

Many share a value that a marker overwrites, and must be refused. The rest must print the same
with the markers erased. Each definition is one line, so that an error's line names it.
"""

import random
from dataclasses import dataclass

PRELUDE = """\
tree ::= Leaf | Node tree num tree
box ::= Box [num] num!
onto [] acc = acc
onto c@(x:xs) acc = onto xs c@(x:acc)
rev xs = onto xs []
each f [] = []
each f c@(x:xs) = c@(f x : each f xs)
keep p [] = []
keep p c@(x:xs) = c@(x : keep p xs), if p x
                = keep p xs, otherwise
join [] ys = ys
join c@(x:xs) ys = c@(x : join xs ys)
swap t@(a, b) = t@(b, a)
bump b@(Box xs n) = b@(Box (n : xs) (n + 1))
unbox (Box xs n) = n : xs
insert k Leaf = Node Leaf k Leaf
insert k t@(Node l x r) = t@(Node smaller x r), if k < x
                        = t@(Node l x larger), otherwise
                          where
                          smaller = insert k l
                          larger = insert k r
mirror Leaf = Leaf
mirror t@(Node l x r) = t@(Node (mirror r) x (mirror l))
flat Leaf = []
flat (Node l x r) = flat l ++ x : flat r
pick n a b = a, if n mod 2 = 0
           = b, otherwise
twice f = f . f
both x = (x, x)
first (x:xs) = x
first [] = []
"""

# For each type, forms whose holes name types: Num, List, lists of liSts, Pair, Tree, Box, Function.
FORMS: dict[str, str] = {
    "N": "#{L}; sum {L}; {N} + 1",
    "L": "rev {L}; onto {L} {L}; join {L} {L}; keep (> 1) {L}; each (+ {N}) {L}; {F} {L}"
    "; {L} ++ {L}; {N} : {L}; drop 1 {L}; take 2 {L}; fst {P}; snd {P}; first {S}"
    "; concat {S}; flat {T}; unbox {B}; pick {N} {L} {L}; seq {N} {L}; force {L}"
    "; foldr join {L} {S}; foldl onto {L} {S}; sort {L}; {L} -- [2]; max2 {L} {L}"
    "; [sum ({F} {L}) | i <- [1, 2]]; merge {L} {L}; dropwhile (< 2) {L}",
    "S": "[{L}, {L}]; {L} : {S}; map {F} {S}; each {F} {S}; rev {S}; rep 2 {L}"
    "; filter (~= []) {S}; take 2 (iterate {F} {L}); [{F} z | z <- {S}]; transpose {S}",
    "P": "({L}, {L}); swap {P}; both {L}; pick {N} {P} {P}",
    "T": "insert {N} {T}; mirror {T}; Node {T} {N} {T}; foldr insert {T} {L}",
    "B": "Box {L} {N}; bump {B}; seq {N} {B}",
    "F": "onto {L}; join {L}; const {L}; ({L} ++); (++ {L}); ($onto {L}); {F} . {F}"
    "; twice {F}; pick {N} {F} {F}; fst (both {F}); converse join {L}",
}
LEAVES: dict[str, list[str]] = {
    "N": ["1", "2"],
    "L": ["(tl [0])", "[3, 1, 2]", "[1..4]"],
    "S": ["[[1, 2], [3]]"],
    "P": ["([1, 2], [3])"],
    "T": ["Leaf", "(Node Leaf 2 Leaf)"],
    "B": ["(Box [5] 1)"],
    "F": ["rev", "id", "reverse", "(each neg)"],
}
# Local definitions: a left hand side, the type of the right, and the names that it binds.
LOCALS: list[tuple[str, str, str]] = [
    *((f"{kind.lower()}#", kind, kind.lower() + "#") for kind in "LLLSPTBF"),
    ("(l#, l#')", "P", "l# l#'"),
    ("f# l", "L", "f#"),
]


@dataclass
class Writer:
    random: random.Random
    scope: list[str]  # A name starts with the letter of its type.

    def expression(self, kind: str, depth: int) -> str:
        names = [name for name in self.scope if name[0] == kind.lower()]
        if names and self.random.random() < (0.8 if depth == 0 else 0.3):
            return self.random.choice(names)
        if depth == 0:
            return self.random.choice(LEAVES[kind])
        form = self.random.choice(FORMS[kind].split("; "))
        pieces = form.split("{")
        filled = (self.expression(piece[0], depth - 1) + piece[2:] for piece in pieces[1:])
        return f"({pieces[0]}{''.join(filled)})"

    def local(self, number: int) -> str:
        left, kind, names = (
            text.replace("#", str(number)) for text in self.random.choice(LOCALS)
        )
        inner = Writer(self.random, self.scope + left.split()[1:] if kind == "L" else self.scope)
        right = inner.expression(kind, self.random.randint(0, 2))
        self.scope = self.scope + names.split()
        return f"{left} = {right};"


def definition(name: str, seed: int) -> str:
    """A line that defines `name`, a function from a list of numbers to text."""
    writer = Writer(random.Random(seed), ["l0"])
    local = " ".join(writer.local(number) for number in range(1, writer.random.randint(2, 4)))
    first, second = (
        f"show ({writer.expression('L', 2)}, {writer.expression(writer.random.choice('LSPTB'), 1)})"
        for _ in range(2)
    )
    guard = writer.expression("N", 1)
    body = f"{first}, if {guard} mod 2 = 0; = {second}, otherwise where {local}"
    return f"{name} :: [num]->[char]; {name} l0 = {body}"
