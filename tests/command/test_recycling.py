"""Update markers save allocation, and change nothing else.

MARKER_BATCHES=50 tries more random programs.
"""

import json
import os
import re

from harness import markers
from harness.command import ROOT, CommandTest

BATCH = 150  # Definitions, of which about a third are accepted.


class Recycling(CommandTest):
    def allocated(self, *words: str) -> int:
        result = self.m2c("run", *words, env={"M2C_STATS": "1"})
        self.succeeds(result)
        return int(re.findall(r"allocated bytes: (\d+)", result.err)[0])

    def test_markers_halve_allocation(self) -> None:
        scripts = sorted((ROOT / "tests" / "recycling").glob("*_in_place.m"))
        self.assertTrue(scripts)
        for script in scripts:
            with self.subTest(script=script.name):
                words = [str(script), *script.with_suffix(".args").read_text().split()]
                erased = self.allocated("--erase-markers", *words)
                self.assertLessEqual(2 * self.allocated(*words), erased)

    def accepted(self, lines: dict[str, str]) -> dict[str, str]:
        """Drops the definitions that have errors, of which one run shows only so many."""
        first_line = markers.PRELUDE.count("\n") + 1
        while True:
            self.write("a.m", markers.PRELUDE + "".join(f"{line}\n" for line in lines.values()))
            result = self.m2c("check", "--format=json", "a.m")
            reports = [json.loads(line) for line in (result.out + result.err).splitlines()]
            errors = [report for report in reports if report["severity"] == "error"]
            if not errors:
                self.succeeds(result)
                return lines
            self.assertEqual({error["code"] for error in errors}, {"shared-cell"}, errors[0])
            refused = {error["line"] - first_line for error in errors}
            self.assertGreaterEqual(min(refused), 0)
            lines = {name: lines[name] for i, name in enumerate(lines) if i not in refused}

    def test_random_programs_print_the_same_without_markers(self) -> None:
        for batch in range(int(os.environ.get("MARKER_BATCHES", "1"))):
            seeds = range(batch * BATCH, (batch + 1) * BATCH)
            lines = self.accepted({f"d{n}": markers.definition(f"d{n}", n) for n in seeds})
            self.assertTrue(BATCH // 10 < len(lines) < BATCH, len(lines))
            calls = ", ".join(f'"{name} " ++ {name} [2, 1, 4]' for name in lines)
            script = "\n".join([*lines.values(), f"main = lay [{calls}]"])
            self.write("a.m", markers.PRELUDE + script)

            expected = self.succeeds(self.m2c("run", "--erase-markers", "-O0", "--cc=tcc", "a.m"))
            for flags in (["-O0", "--gc=boehm"], ["-O2", "--gc=arena"]):
                for environment in ({"M2C_STRESS": "0"}, {"M2C_STRESS": "1"}):
                    with self.subTest(batch=batch, flags=flags, environment=environment):
                        result = self.m2c("run", *flags, "--cc=tcc", "a.m", env=environment)
                        self.assertEqual(self.succeeds(result), expected)
