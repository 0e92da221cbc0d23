"""Update markers save allocation. tests/property shows that they change nothing else."""

import re

from harness.command import ROOT, CommandTest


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
