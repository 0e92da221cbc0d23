"""Programs that talk, and the session, over pipes and on a pseudo-terminal."""

import os
import re
import time
from pathlib import Path

from harness.command import M2C, PATIENCE, CommandTest, Result, Word
from harness.dialogue import Listener, Terminal

PROMPT = "Miranda "
CTRL_A, CTRL_C, CTRL_D, UP = "\x01", "\x03", "\x04", "\x1b[A"

ADDER = """
main = talk 0 (lines $-)
talk total input = "next? " ++ answer total input
answer total []         = "bye\\n"
answer total (line:rest) = "total " ++ show sum ++ "\\n" ++ talk sum rest
                           where sum = total + numval line
"""
SHAPES = """
shape ::= Square num | Circle num

area :: shape -> num
area (Square side) = side * side
area (Circle radius) = pi * radius * radius

unit_square = Square 1
unit_circle = Circle 1
"""


def await_text(path: Path, text: str) -> None:
    """Waits for a process in the background to write it."""
    deadline = time.monotonic() + PATIENCE
    while text not in (found := path.read_text()):
        if time.monotonic() > deadline:
            raise AssertionError(f"no {text!r} in {found!r}")
        time.sleep(0.01)


class TerminalTest(CommandTest):
    def on_terminal(self, *words: Word) -> Terminal:
        terminal = Terminal([M2C, *words], self.folder, self.environment)
        self.addCleanup(terminal.close)
        return terminal


class Programs(TerminalTest):
    def test_over_pipes(self) -> None:
        self.write("adder.m", ADDER)
        for level in ("-O0", "-O2"):
            process = self.start(M2C, "run", level, "adder.m")
            assert process.stdin and process.stdout
            output = Listener(process.stdout.fileno())
            self.assertEqual(output.expect("next? "), "")
            for line, answer in ((b"3\n", "total 3\n"), (b"4\n", "total 7\n")):
                process.stdin.write(line)
                self.assertEqual(output.expect("next? "), answer)
            process.stdin.close()
            self.assertEqual((output.rest(), process.wait(PATIENCE)), ("bye\n", 0))

    def test_at_a_terminal(self) -> None:
        self.write("adder.m", ADDER)
        terminal = self.on_terminal("run", "adder.m")
        terminal.expect("next? ")
        terminal.type("3\n")
        self.assertEqual(terminal.expect("next? "), "3\r\ntotal 3\r\n")
        terminal.type(CTRL_D)
        self.assertEqual((terminal.wait(), terminal.rest()), (0, "bye\r\n"))

    def test_values_are_read_a_line_at_a_time(self) -> None:
        self.write("squares.m", 'main = lay ["square " ++ shownum (n * n) | n <- $+]\n')
        terminal = self.on_terminal("run", "squares.m")
        for number in (12, 13):
            terminal.type(f"{number}\n")
            terminal.expect(f"square {number * number}\r\n")

    def test_colour_only_where_it_is_wanted(self) -> None:
        self.write("a.m", "main = absent\n")
        self.assertIn("\x1b[", self.on_terminal("check", "a.m").rest())
        self.assertNotIn("\x1b[", self.m2c("check", "a.m").err)
        self.environment["NO_COLOR"] = "1"
        self.assertNotIn("\x1b[", self.on_terminal("check", "a.m").rest())


class PipedSession(CommandTest):
    def session(self, *lines: str) -> Result:
        self.write("shapes.m", SHAPES)
        return self.m2c("repl", "shapes", stdin="\n".join(lines))

    def test_values_and_types(self) -> None:
        result = self.session("area (Square 3)", "", "|| a comment", '"text"', "area ::", "2^64")
        self.assert_prints(result, "9\ntext\nshape->num\n18446744073709551616\n")

    def test_last_value(self) -> None:
        result = self.session("6 * 7", "$$ + 1", "1 +", "[$$, $$]", "$$ ::")
        self.assertEqual(self.succeeds(result), "42\n43\n[43,43]\n[num]\n")

    def test_names(self) -> None:
        self.assert_prints(
            self.session("?area hd"),
            "area :: shape->num  || defined in shapes.m, line 5\n"
            "hd :: [*]->*  || defined in the standard environment\n",
        )
        self.assertRegex(self.succeeds(self.session("?")), r"(?s)foldr.*shapes\.m\n.*unit_circle")

    def test_survives_every_kind_of_error(self) -> None:
        result = self.session("1 +", "area 1", "absent", "1 div 0", "/what", "?absent", "!!", "7")
        self.assertEqual(self.succeeds(result), "7\n")
        self.assertGreaterEqual(result.err.count("error"), 7)

    def test_reloads_a_changed_script(self) -> None:
        result = self.session("!echo 'n = 1' > %", "n", "!echo 'n = 2' > %", "n")
        self.assert_prints(result, "1\n2\n")

    def test_wrong_script_can_be_mended(self) -> None:
        result = self.session("!echo 'n = ' > %", "1 + 1", "!echo 'n = 3' > %", "n")
        self.assertEqual(self.succeeds(result), "2\n3\n")
        self.assertEqual(len(re.findall(r"shapes\.m:\d+:\d+: error", result.err)), 1)

    def test_changes_script_and_edits(self) -> None:
        self.write("editor", '#!/bin/sh\necho "$@"\necho "n = 5" > new.m\n', executable=True)
        self.environment["EDITOR"] = "./editor"
        result = self.session("/f", "??area", "/f other/../new", "/f new", "/e", "n")
        self.assertEqual(self.succeeds(result), "shapes.m\n+5 shapes.m\nnew.m\n5\n")

    def test_redirection(self) -> None:
        self.environment["HOME"] = str(self.folder)
        replaced, extended = self.write("a b", "older and longer"), self.write("log", "first\n")
        result = self.session("6 * 7 &> a b", "x' where x' = $$ + 1&>>~/log", "1 div 0 &> fault")
        self.assertEqual(self.succeeds(result), "")
        self.assertRegex(result.err, r"^(process \d+\n){3}$")
        await_text(replaced, "42\n")
        self.assertEqual(replaced.read_text(), "42\n")
        await_text(extended, "first\n43\n")
        await_text(self.folder / "fault", "run-time error")

    def test_what_is_not_a_redirection(self) -> None:
        result = self.session('"a\\"&> b"', "['\"', '\\''] ++ \"&>\"", "1 || &> c")
        self.assert_prints(result, 'a"&> b\n"\'&>\n1\n')

    def test_refused_redirection_changes_no_file(self) -> None:
        result = self.session("1 &> %", "1 + &> new", "1 &>", "&> new", "1 &> absent/new", "7")
        self.assertEqual((self.succeeds(result), result.err.count("error: ")), ("7\n", 5))
        self.assertEqual(self.listing(), ["shapes.m"])
        self.assertEqual((self.folder / "shapes.m").read_text(), SHAPES)

    def test_count(self) -> None:
        result = self.session("1", "/count", "2", "/nocount", "3")
        self.assertEqual(self.succeeds(result), "1\n2\n3\n")
        self.assertEqual(result.err.count("allocated bytes"), 1)

    def test_shell_help_and_quit(self) -> None:
        self.assert_prints(self.session("!echo 5%", "!!", "/q", "1"), "5%\n5%\n")
        self.assertIn("/quit", self.succeeds(self.session("/h")))

    def test_goes_on_if_the_quick_compiler_fails(self) -> None:
        self.write("tools/tcc", "#!/bin/sh\nexit 1\n", executable=True)
        self.environment["PATH"] = f"{self.folder / 'tools'}:{self.environment['PATH']}"
        result = self.session("1", "2")
        self.assertEqual(self.succeeds(result), "1\n2\n")
        self.assertEqual(result.err.count("`tcc` failed"), 1)

    def test_without_a_script(self) -> None:
        self.assert_prints(self.m2c("repl", stdin="1 + 1\r\n#$-\nrest"), "2\n4\n")


class TerminalSession(TerminalTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("shapes.m", SHAPES)
        self.environment["XDG_STATE_HOME"] = str(self.new_folder())
        self.open()

    def open(self) -> None:
        self.terminal = self.on_terminal("repl", "shapes.m")
        self.until_prompt()

    def until_prompt(self) -> str:
        text = self.terminal.expect(PROMPT)
        self.terminal.await_editing()
        return text

    def answer(self, keys: str) -> str:
        self.terminal.type(keys + "\n")
        self.terminal.expect("\n")
        return self.until_prompt().strip()

    def test_editing_and_history(self) -> None:
        self.assertEqual(self.answer("2 * 3"), "6")
        self.assertEqual(self.answer(UP + CTRL_A + "1"), "36")
        self.assertEqual(self.answer("code 'é'"), "233")
        self.terminal.type(CTRL_D)
        self.assertEqual(self.terminal.wait(), 0)
        self.open()
        self.assertEqual(self.answer(UP + UP), "36")

    def test_completion(self) -> None:
        self.assertEqual(self.answer("are\t unit_s\t"), "1")
        self.terminal.type("unit\t\t")
        self.terminal.expect("unit_circle  unit_square")

    def test_ctrl_c_stops_only_the_evaluation(self) -> None:
        self.terminal.type("map (* 1000) [1..]\n")
        self.terminal.expect("5000,")
        self.terminal.type(CTRL_C)
        self.terminal.expect("Interrupted")
        self.until_prompt()
        self.assertEqual(self.answer("area unit_square"), "1")

    def test_ctrl_c_spares_an_evaluation_in_the_background(self) -> None:
        os.mkfifo(self.folder / "gate")
        gate = os.open(self.folder / "gate", os.O_RDWR)
        self.addCleanup(os.close, gate)
        self.assertIn("process", self.answer('hd (lines (read "gate")) &> result'))
        self.terminal.type(CTRL_C)
        self.until_prompt()
        os.write(gate, b"late\n")
        await_text(self.folder / "result", "late")

    def test_ctrl_c_drops_a_half_typed_line(self) -> None:
        self.terminal.type("nonsense")
        self.terminal.expect("nonsense")
        self.terminal.type(CTRL_C)
        self.until_prompt()
        self.assertEqual(self.answer("1 + 1"), "2")
