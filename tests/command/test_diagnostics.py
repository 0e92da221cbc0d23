"""Each kind of diagnostic is provoked, and each common mistake gets one message that names it."""

import json
import re
from typing import Any

from harness.command import ROOT, CommandTest

LIBRARIES = {
    "shapes.m": "shape ::= Dot\nunit = Dot",
    "orphan.m": "%export unit\nshape ::= Dot\nunit = Dot",
    "scaled.m": "%free { factor :: num; }\nscale = (* factor)",
}

# A script whose only diagnostic is of that kind.
KINDS = {
    "unreadable-file": '%include "absent"\nx = y',
    "limit-exceeded": "x = " + "[" * 2001 + "]" * 2001,
    "bad-character": "x = ?",
    "bad-literal": "x = 1e999",
    "bad-escape": 'x = "\\q"',
    "bad-directive": '%includ "shapes"\nx = unit',
    "literate-layout": "> x = 1\nprose",
    "syntax": "x = 1 +",
    "layout": "x = 1 +\n 2",
    "unbalanced-bracket": "x = (1",
    "haskell-syntax": "f _ = 1",
    "bad-pattern": "f (a * b) = a + b",
    "misplaced-declaration": "x = y where y :: num",
    "unreachable-alternative": "x = 1, otherwise\n  = 2, if True",
    "undefined-name": "x = y + y",
    "undefined-type": "x :: word -> word\nx = id",
    "unbound-type-variable": "tree ::= Node * (tree *)",
    "name-clash": "x = 1\ny = 2\nx = 3",
    "constructor-arity": "f (Stdout) = 1",
    "type-arity": "t * == [*]\nu == t",
    "cyclic-synonym": "a == [b]\nb == [a]",
    "bad-abstype": "abstype t with x :: t\nx = 1",
    "bad-marker": "f c = c@(1 : c)",
    "unreachable-equation": "f x = 1\nf 0 = 2",
    "specified-not-defined": "x :: num",
    "unused-local": "x = 1 where y = 2",
    "cyclic-include": '%include "script"',
    "bad-alias": '%include "shapes" one/unot\nx = one',
    "bad-export": "%export y\nx = 1",
    "bad-free-binding": '%include "scaled" {facter = 2;}',
    "missing-typename": '%include "orphan"',
    "type-clash": '%include "shapes"\n%include "shapes" form/shape Point/Dot -unit',
    "type-mismatch": "x = 1 + True",
    "infinite-type": "f x = x : x",
    "too-many-arguments": "x = neg 1 2",
    "too-many-parameters": "f :: num -> num\nf a b = a",
    "ambiguous-type": "f x = show x",
    "ignored-show-function": "abstype t with showt :: t -> num\nt == num\nshowt = id",
    "foreign-type": '%foreign "f" f :: [num] -> num',
    "foreign-prototype": '%foreign "not a name" f :: num -> num',
    "shared-cell": "f c@(a:b) = c@(0:b)\ng xs = f xs ++ xs",
    "hidden-equation": "f True = 1\nf False = 2\nf x = 3",
    "missing-case": "f [] = 1",
}
# These arise only when a whole program is made: a script, and the command.
LATER_KINDS = {
    "missing-main": ("x = 1", "emit"),
    "no-exports": ("t ::= T", "package --library -o out"),
    "missing-service": ('main = system "ls"', "build --target=cortex-m3 -o out"),
}

# A script, then the line and some words of its only diagnostic.
MISTAKES = [
    ("f x = y\n  where y = x", 2, "must start in column 7 or further right"),
    ("f x = g x\n  x\ng a b = a", 2, "must start in column 7 or further right"),
    ("t ::= A\n  | B\nx = B", 2, "must start in column 7 or further right"),
    ("f x = 1, if x\n      = 2, otherwise", 2, "must be left of column 7"),
    ("x = f 1\n    f y = y", 2, "must start left of column 5"),
    ("f 0 = 1\n      f n = n", 2, "must start left of column 7"),
    ("x = a + b\n    where a = 1\n              b = 2", 3, "must start left of column 15"),
    ("f x = y + z\n      where y = 1\n     z = x", 3, "it must start in column 7"),
    ("f [] = y\nf x = y where y = 1", 1, "only in the equation that its `where` belongs to"),
    ("f x =\ng y = 2", 1, "expected an expression after `=`"),
    ("f x = 1 if x", 1, "a guard needs a comma"),
    ("f x = 1, if otherwise", 1, "leave out `if`"),
    ("f x = 1, if x\n    = 2, else", 2, "`otherwise`"),
    ("f [] = 0\nf x:xs = x", 2, "needs parentheses"),
    ("f type = 1", 1, "`type` is a reserved word"),
    ("x = 'abc'", 1, "double quotes"),
    ("x = 1E3", 1, "a small `e`"),
    ("x = 2 ** 3", 1, "a power is written `^`"),
    ("Some prose\n\n> x = 1", 3, "the script is not literate"),
    ("x = reverce []", 1, "did you mean `reverse`?"),
    ("x = true", 1, "did you mean `True`?"),
    ("f total = totl", 1, "did you mean `total`?"),
    ('%include "shapes" -unit\nx = unit', 2, "an alias hides it"),
    ("x = \u201ca\u201d", 1, "a curly double quote (U+201C)"),
    ("f x = y\n\u00a0     where y = x", 2, "a non-breaking space (U+00A0)"),
    ("x = 2 \u2212 1", 1, "a minus sign (U+2212)"),
    ("f x = if x then 1 else 2\ny = f True", 1, "with guards"),
    ("f x = let y = 1 in y + x", 1, "after `where`"),
    ("f x = let y = 1\n  in y", 1, "after `where`"),
    ("f x = case x of\n  [] -> 1\n  (a:b) -> 2", 1, "an equation for each case"),
    ("f = \\x -> x", 1, "no lambda expressions"),
    ("x = 1 /= 2", 1, "`~=`"),
    ("x = 7 `div` 2", 1, "write `div`"),
    ("x = head []", 1, "`hd`"),
    ("x = [a | a <- [1], a > 0]", 1, "separated by `;`"),
    ("data T = A | B\nf A = B", 1, "`::=`"),
    ("data T a = A a\nx = A 1", 1, "`::=`"),
    ("f :: Int -> String\nf x = show x", 1, "Miranda has `num`"),
    ("f :: a -> a\nf x = x", 1, "type variables are written `*`"),
    ("f x\n  | x = 1\n  | otherwise = 2", 2, "a guard follows its value"),
    ("import Data.List\nx = nub []", 1, "%include"),
    ("x = 1\n-- it's a comment", 2, "`||`"),
    ("x = 1 -- the answer", 1, "`||`"),
]


class DiagnosticsTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        for name, text in LIBRARIES.items():
            self.write(name, text)

    def diagnostics(self, script: str, *flags: str) -> list[dict[str, Any]]:
        self.write("script.m", script)
        result = self.m2c("check", "--format=json", *flags, "script.m")
        found = [json.loads(line) for line in result.out.splitlines()]
        self.assertEqual(result.status, any(each["severity"] == "error" for each in found))
        return found

    def test_each_kind_is_provoked(self) -> None:
        for kind, script in KINDS.items():
            with self.subTest(kind):
                flags = ["--warn-missing-cases"] if kind == "missing-case" else []
                self.assertEqual([each["code"] for each in self.diagnostics(script, *flags)], [kind])

    def test_each_later_kind_is_provoked(self) -> None:
        for kind, (script, command) in LATER_KINDS.items():
            with self.subTest(kind):
                self.write("script.m", script)
                self.assert_fails(self.m2c(*command.split(), "script.m"), 1, f"[{kind}]")

    def test_each_kind_is_tested_and_documented(self) -> None:
        register = (ROOT / "frontend" / "source" / "diagnostic_kinds.h").read_text()
        kinds = set(re.findall(r'X\(\w+, "(.*?)"', register))
        page = (ROOT / "docs" / "diagnostics.md").read_text().partition("## Kinds")[2]
        self.assertEqual(set(KINDS) | set(LATER_KINDS), kinds)
        self.assertEqual(set(re.findall(r"^\| `([a-z-]+)` \|", page, re.MULTILINE)), kinds)

    def test_one_mistake_gives_one_error_that_names_it(self) -> None:
        for script, line, words in MISTAKES:
            with self.subTest(script):
                found = self.diagnostics(script)
                self.assertEqual([each["line"] for each in found], [line], found)
                self.assertIn(words, json.dumps(found[0]))

    def test_independent_mistakes_are_all_reported(self) -> None:
        found = self.diagnostics('a = (1\nb = 2 +\nc = d\ne1 = a + b + c + "4"\nt ::= T u')
        codes = ["unbalanced-bracket", "syntax", "undefined-name", "type-mismatch", "undefined-type"]
        self.assertEqual([each["code"] for each in found], codes)

    def test_a_type_may_get_its_name_by_another_route(self) -> None:
        self.write("area.m", '%export area\n%include "shapes"\narea Dot = 0')
        self.assertEqual(self.diagnostics('%include "area"\n%include "shapes"'), [])
        self.assertEqual(len(self.diagnostics('%include "area"')), 1)

    def test_a_type_bound_to_a_free_name_needs_no_other(self) -> None:
        self.write("inner.m", "%free { t :: type; }\nsame :: t -> t\nsame = id")
        self.write("outer.m", '%export same\n%free { u :: type; }\n%include "inner" {t == u;}')
        self.assertEqual(self.diagnostics('%include "outer" {u == own;}\nown ::= Own'), [])
