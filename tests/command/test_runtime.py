"""A compiled program and its surroundings: limits, streams and faults."""

import os
import pty
import subprocess
from pathlib import Path

from harness.command import CommandTest
from harness.dialogue import Listener

COLLECTORS = ("--gc=boehm", "--gc=arena")

# One program serves every test, so that it is compiled once.
SCRIPT = """
main = task ($* ! 1)
size = numval ($* ! 2)

task "hold" = say (show (sum xs + #xs)) where xs = [1..size]
task "recurse" = say (show (depth size))
task "file" = [Tofile ($* ! 2) "text", Closefile ($* ! 2), Stdout "closed"]
task "ponder" = [Stdout ("thinking" ++ show (# filter (< 0) (iterate ((mod 7) . (+ 1)) 0)))]
task "peek" = say (show (# filter (= 'x') [hd (read path) | path <- rep size ($* ! 3)]))

say text = [Stdout (text ++ "\\n")]
depth 0 = 0
depth n = max2 n (1 + depth (n - 1))
"""


class RuntimeTest(CommandTest):
    def build(self, *flags: str) -> Path:
        program = self.folder / "program"
        self.succeeds(self.m2c("build", *flags, self.write("program.m", SCRIPT), "-o", program))
        return program

    def test_the_heap_grows_to_its_limit_and_no_further(self) -> None:
        for collector in COLLECTORS:
            program = self.build(collector)
            self.assertEqual(self.call(program, "hold", "2000000").out, "2000003000000\n")
            result = self.call(program, "hold", "2000000", env={"M2C_HEAP": "8M"})
            self.assertEqual(result.status, 1)
            self.assertIn("heap exhausted (the limit is 8M; M2C_HEAP sets it)", result.err)

    def test_the_stack_grows_to_its_limit_and_no_further(self) -> None:
        program = self.build()
        self.assertEqual(self.call(program, "recurse", "1000000").out, "1000000\n")
        result = self.call(program, "recurse", "-1", env={"M2C_STACK": "512k"})
        self.assertEqual(result.status, 1)
        self.assertIn("stack exhausted (the limit is 512K; M2C_STACK sets it)", result.err)

    def test_the_environment_overrides_a_limit_that_is_built_in(self) -> None:
        program = self.build("--heap=1M")
        self.assertIn("the limit is 1M", self.call(program, "hold", "100000").err)
        self.succeeds(self.call(program, "hold", "100000", env={"M2C_HEAP": "1G"}))

    def test_a_limit_that_makes_no_sense_is_refused(self) -> None:
        program = self.build()
        for text in ("lots", "0", "-1", "8MM"):
            result = self.call(program, "hold", "1", env={"M2C_HEAP": text})
            self.assertEqual(result.status, 2)
            self.assertIn(f'M2C_HEAP is "{text}"', result.err)
        self.assertIn("exhausted", self.call(program, "hold", "1", env={"M2C_HEAP": "100"}).err)

    def test_statistics_tell_live_data_from_garbage(self) -> None:
        report = self.call(self.build(), "hold", "1000000", env={"M2C_STATS": "1"}).err
        rows = (line.split(": ") for line in report.splitlines())
        figures = {name: int(value) for name, value in rows}
        self.assertGreater(figures["collections"], 0)
        self.assertGreater(figures["peak live bytes"], 5_000_000)
        self.assertGreaterEqual(figures["allocated bytes"], figures["peak live bytes"])

    def test_a_failed_write_to_a_file_is_reported(self) -> None:
        program = self.build()
        result = self.call(program, "file", "/dev/full")
        self.assertEqual((result.status, result.out), (1, ""))
        self.assertIn("cannot write to /dev/full: No space left on device", result.err)

    def test_a_terminal_sees_text_while_the_program_computes(self) -> None:
        program = self.build()
        terminal, device = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([program, "ponder"], stdout=device) as process:
            os.close(device)
            try:
                self.assertEqual(Listener(terminal).expect("thinking"), "")
            finally:
                process.kill()

    def test_files_that_are_only_begun_do_not_use_up_descriptors(self) -> None:
        limited = ("sh", "-c", 'ulimit -S -n 20 && exec "$@"', "sh", self.build())
        for size in (10, 100_000):
            path = self.write("data", "x" * size)
            self.assertEqual(self.succeeds(self.call(*limited, "peek", "200", path)), "200\n")
