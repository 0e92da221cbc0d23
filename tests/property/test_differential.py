"""A quick, seeded part of the soak, and tests of its generator and its shrinker."""

import re
from pathlib import Path

from harness.command import M2C, CommandTest
from property.configurations import PLATFORMS, Configuration
from property.differential import generate
from property.generate.program import script
from property.shrink import Shrinker
from property.soak import Soak
from property.tools import Tools


class Agreement(CommandTest):
    def agrees(self, configuration: Configuration, seeds: range, marked: bool = False) -> None:
        soak = Soak(Tools(), M2C.parent / "soak", seconds_to_shrink=20, seed=seeds.start)
        soak.run_batch(configuration, len(seeds), marked)
        self.assertFalse(soak.failures, "\n".join(soak.failures))
        self.assertGreaterEqual(soak.compared, len(seeds) // (8 if marked else 2))

    def test_optimised_core(self) -> None:
        self.agrees(Configuration("-O2"), range(0, 40))

    def test_tcc_unoptimised(self) -> None:
        self.agrees(Configuration("-O0", PLATFORMS["tcc"], "boehm"), range(100, 130))

    def test_tcc_optimised(self) -> None:
        self.agrees(Configuration("-O2", PLATFORMS["tcc"], "arena"), range(200, 240))

    def test_tcc_for_size(self) -> None:
        self.agrees(Configuration("-Os", PLATFORMS["tcc"], "arena"), range(300, 330))

    def test_update_markers(self) -> None:
        self.agrees(Configuration("-O2", PLATFORMS["tcc"], "boehm"), range(400, 460), marked=True)
        self.agrees(Configuration("-O0", PLATFORMS["tcc"], "arena"), range(900, 990), marked=True)

    def test_without_a_pass(self) -> None:
        passes = Tools().passes()
        self.assertIn("inline", passes)
        usual = Configuration("-O2", PLATFORMS["tcc"], "arena")
        self.agrees(usual.with_flag(f"--no-pass={passes[-1]}"), range(1000, 1004))
        self.agrees(usual.with_flag("--no-pass=inline"), range(1004, 1016))

    def test_gcc(self) -> None:
        self.agrees(Configuration("-O2", PLATFORMS["gcc"], "boehm"), range(500, 503))

    def test_clang(self) -> None:
        self.agrees(Configuration("-O2", PLATFORMS["clang-O0"], "arena"), range(600, 606))

    def test_32_bits(self) -> None:
        self.agrees(Configuration("-O2", PLATFORMS["32-bit-O0"], "arena"), range(700, 708))

    def test_sanitizers(self) -> None:
        self.agrees(Configuration("-O2", PLATFORMS["sanitizers"], "arena"), range(800, 804))


class Generation(CommandTest):
    def test_a_seed_gives_the_same_program_in_every_process(self) -> None:
        soak = Path(__file__).parent.parent / "run_soak.py"
        for hash_seed in ("1", "2"):
            result = self.call(soak, "--print", "--seed=7", env={"PYTHONHASHSEED": hash_seed})
            self.assert_prints(result, script([generate(7, marked=False)]))

    def test_a_program_whose_size_keeps_being_raised_still_ends(self) -> None:
        self.assertLess(len(generate(5005118, marked=True).text()), 1_000_000)

    def test_shrinking_keeps_only_what_a_failure_needs(self) -> None:
        programs = [generate(seed, marked=False) for seed in range(20)]
        self.assertGreater(len(script(programs)), 10_000)
        fails = re.compile(r"foldr .* mod ")
        shrunk = Shrinker(programs, lambda text: bool(fails.search(text)), seconds=60).shrink()
        self.assertRegex(shrunk, fails)
        self.assertLess(len(shrunk), 400, shrunk)
