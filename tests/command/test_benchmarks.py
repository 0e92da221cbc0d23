"""Every benchmark prints the right result at its small size. Nothing is timed here."""

from collections.abc import Callable

from harness.benchmarks import BENCHMARKS, Benchmark, find_benchmarks
from harness.command import CommandTest


class Benchmarks(CommandTest):
    def check(self, benchmark: Benchmark) -> None:
        script = benchmark.folder / "main.m"
        for collector in ("--gc=boehm", "--gc=arena"):
            result = self.m2c("run", "--check-core", collector, script, *benchmark.arguments("small"))
            self.assertEqual(self.succeeds(result), benchmark.output("small").decode(), collector)


def test_of(benchmark: Benchmark) -> Callable[[Benchmarks], None]:
    return lambda self: self.check(benchmark)


for each in find_benchmarks([]):
    setattr(Benchmarks, f"test_{each.name}", test_of(each))
for folder in sorted((BENCHMARKS / "compression").iterdir()):
    setattr(Benchmarks, f"test_compression_{folder.name}", test_of(Benchmark(folder)))
