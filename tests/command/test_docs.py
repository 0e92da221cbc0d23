"""Runs what README.md and docs/ show. Each page has a scratch folder that holds examples/.

A `console` block is run. `$ ` starts a command, and what follows is all that it prints, with `...`
for any text. Within `m2c repl`, a line that starts with the prompt is input.

A block whose first line is a comment that holds only a file name, such as `|| fib.m`, is saved as
that file. A `miranda` block without a name must pass `m2c check`. Other blocks are left alone.
"""

import re
import shutil
from collections.abc import Callable
from pathlib import Path

from harness.command import M2C, ROOT, CommandTest

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:\|\||//|/\*|#) ([\w./-]+\.\w+)(?: \*/)?\n")
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
PROMPTED = re.compile(r"^Miranda (.*\n)", re.MULTILINE)
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)")


def shows(shown: str, printed: str) -> bool:
    def tidy(text: str) -> str:
        return re.sub(r" +$", "", text, flags=re.MULTILINE).rstrip("\n")

    pattern = ".*".join(map(re.escape, re.split(r"^ *\.\.\.\n|\.\.\.", tidy(shown), flags=re.M)))
    return re.fullmatch(pattern, tidy(printed), re.DOTALL) is not None


class Docs(CommandTest):
    def check_page(self, page: Path) -> None:
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        (self.folder / "tests").symlink_to(ROOT / "tests")
        (self.folder / "build").mkdir()
        (self.folder / "build" / "m2c").symlink_to(M2C)
        self.environment["PATH"] = f"{self.folder / 'build'}:{self.environment['PATH']}"

        text = page.read_text("utf-8")
        for language, body in BLOCK.findall(text):
            if language == "console":
                self.run_console(body)
            elif name := FILE_NAME.match(body):
                self.write(name[1], body)
            elif language == "miranda":
                with self.subTest(script=body.partition("\n")[0]):
                    self.succeeds(self.m2c("check", self.write("unnamed.m", body)))
        prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", text))
        for target in LINK.findall(prose):
            self.assertTrue((page.parent / target).exists(), f"the link to {target} is broken")

    def run_console(self, block: str) -> None:
        self.assertTrue(block.startswith("$ "), f"a console block must start with $:\n{block}")
        status = 0
        for command, shown in COMMAND.findall(block):
            typed = ""
            if " repl" in command:
                typed, shown = "".join(PROMPTED.findall(shown)), PROMPTED.sub("", shown)
            result = self.call("bash", "-c", f"exec 2>&1; (exit {status}); {command}", stdin=typed)
            status = result.status
            with self.subTest(command=command):
                self.assertTrue(shows(shown, result.out), f"it printed:\n{result.out}")
                if "error" not in shown and "echo $?" not in block:
                    self.succeeds(result)

    def test_the_comparison_can_fail(self) -> None:
        self.assertTrue(shows("a\n...\nd ...\n", "a\nb\nc\nd e\n"))
        self.assertFalse(shows("a\n...\nd\n", "a\nb\nc\n"))
        self.assertFalse(shows("", "unexpected\n"))


def test_of(page: Path) -> Callable[[Docs], None]:
    return lambda self: self.check_page(page)


for each in PAGES:
    setattr(Docs, f"test_{each.relative_to(ROOT)}", test_of(each))
