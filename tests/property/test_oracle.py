"""The oracle shares m2c's front end, so it is itself held to results that come from mira."""

import os
import re
import shlex
import unittest

from harness.cases import Case
from harness.command import ROOT
from property.differential import generate
from property.generate.program import script
from property.survey import successful
from property.tools import Tools, call, saved

MIRA = shlex.split(os.environ.get("MIRA", ""))
MIRA_PROGRAMS = int(os.environ.get("MIRA_PROGRAMS", 200))


def as_mira_prints(text: str) -> str:
    """mira leaves the `.0` off a negative whole float."""
    return re.sub(r"(-\d+)\.0(?!\d)", r"\1", text)


class Oracle(unittest.TestCase):
    def test_passes_language_cases(self) -> None:
        folders = [ROOT / "tests" / "conformance" / name for name in ("patterns", "types")]
        passed = 0
        for path in sorted(path for folder in folders for path in folder.glob("*.m")):
            case, result = Case(path), call(Tools().oracle, "run", path)
            is_beyond_it = "the oracle lacks" in result.err or "too " in result.err
            if not (is_beyond_it or case.is_refused or case.arguments):
                with self.subTest(path.name):
                    self.assertEqual(result.out.encode(), case.part(".out"), result.err)
                    self.assertEqual(result.status, int(case.part(".status") or 0), result.err)
                passed += 1
        self.assertGreater(passed, 20)

    @unittest.skipUnless(MIRA, "MIRA does not name a mira command")
    def test_agrees_with_mira_on_generated_programs(self) -> None:
        for first in range(0, MIRA_PROGRAMS, 100):
            # Nothing is made undefined: mira is too strict in zip2, and in forcing a function.
            generated = [generate(seed, marked=False) for seed in range(first, first + 100)]
            programs = successful(generated, Tools(), share=0)
            with saved(script(programs)) as path:
                ours = call(Tools().oracle, "run", path)
                theirs = call(*MIRA, "-heap", "2500000", "-exec", path, env={"LC_CTYPE": "C"})
            self.assertEqual(theirs.status, 0, theirs.out[-300:] + theirs.err)
            their_lines = theirs.out.split("\n")[-len(programs) - 1 :]  # After any warnings.
            for program, our_line, their_line in zip(programs, ours.out.split("\n"), their_lines):
                with self.subTest(program.name):
                    self.assertEqual(as_mira_prints(our_line), as_mira_prints(their_line))
