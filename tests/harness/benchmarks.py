"""Building and timing benchmarks.

A benchmark is a folder with main.m, its Haskell twin Main.hs, and for each size (small, large)
SIZE.args and SIZE.out. Every run that is timed must print the right output.
"""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness.command import ROOT, Word

BENCHMARKS = ROOT / "tests" / "bench"
MIRA_HEAP_CELLS = "2500000"
COUNTING = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]


class BenchmarkError(Exception):
    pass


@dataclass(frozen=True, order=True)
class Usage:
    seconds: float  # User and system CPU time, children included.
    megabytes: float  # Peak resident memory.
    output: bytes
    errors: bytes

    @property
    def allocated_bytes(self) -> int:
        found = re.search(rb"^allocated bytes: (\d+)", self.errors, re.MULTILINE)
        if found is None:
            raise BenchmarkError("the program printed no statistics")
        return int(found[1])

    @property
    def instructions(self) -> int:
        """Of a command that began with COUNTING."""
        found = re.search(rb"I +refs: +([\d,]+)", self.errors)
        if found is None:
            raise BenchmarkError("Cachegrind printed no count")
        return int(found[1].replace(b",", b""))


@dataclass(frozen=True)
class Built:
    executable: Path
    seconds: float


def measure(command: Sequence[Word], environment: Mapping[str, str] = {}) -> Usage:
    # A child of Python starts with Python's peak memory, so GNU time stands between them.
    with tempfile.TemporaryDirectory(prefix="m2c-bench-") as name:
        peak, output, errors = (Path(name, part) for part in ("peak", "output", "errors"))
        with output.open("wb") as out, errors.open("wb") as err:
            process = subprocess.Popen(
                ["/usr/bin/time", "--format=%M", f"--output={peak}", *command],
                env={**os.environ, **environment},
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
            )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            complaint = errors.read_text(errors="replace")[:2000]
            raise BenchmarkError(f"{command[0]} ended with {process.returncode}: {complaint}")
        seconds = max(usage.ru_utime + usage.ru_stime, 0.001)
        return Usage(seconds, int(peak.read_text()) / 1024, output.read_bytes(), errors.read_bytes())


def quickest(rivals: Sequence[Callable[[], Usage]], runs: int) -> list[Usage]:
    """The quickest run of each. They take turns, so that they meet the same noise."""
    rounds = [[run() for run in rivals] for _ in range(runs)]
    return [min(usages) for usages in zip(*rounds)]


@dataclass(frozen=True)
class Benchmark:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    def arguments(self, size: str) -> list[str]:
        return (self.folder / f"{size}.args").read_text().splitlines()

    def output(self, size: str) -> bytes:
        return (self.folder / f"{size}.out").read_bytes()

    def race(self, commands: Sequence[Sequence[Word]], size: str, runs: int) -> list[Usage]:
        return quickest([partial(self.run, command, size) for command in commands], runs)

    def run(self, command: Sequence[Word], size: str) -> Usage:
        usage = measure([*command, *self.arguments(size)], {"M2C_STATS": "1"})
        if usage.output != self.output(size):
            raise BenchmarkError(f"{command[0]} printed {usage.output[:200]!r}, which is wrong")
        return usage


def find_benchmarks(names: Sequence[str]) -> list[Benchmark]:
    """Each name is in tests/bench, or is the path of a folder. With none, all of tests/bench."""
    if not names:
        return [Benchmark(script.parent) for script in sorted(BENCHMARKS.glob("*/main.m"))]
    folders = [Path(name).resolve() if "/" in name else BENCHMARKS / name for name in names]
    for folder in folders:
        if not (folder / "main.m").exists():
            raise BenchmarkError(f"there is no {folder / 'main.m'}")
    return [Benchmark(folder) for folder in folders]


class Builder:
    """`kept` holds what lasts from one run to the next: GHC's executables, and m2c's runtime."""

    def __init__(self, m2c: Path, flags: Sequence[str], kept: Path, scratch: Path) -> None:
        self.build = [str(m2c), "build", *flags]
        self.kept = kept
        self.scratch = scratch
        # Builds are timed with a cache that holds the runtime and no benchmark.
        hello = scratch / "hello.m"
        hello.write_text('main = "hello"\n')
        warm = {"XDG_CACHE_HOME": str(kept / "runtime")}
        measure([*self.build, hello, "-o", scratch / "hello"], warm)
        shutil.copytree(kept / "runtime", scratch / "cache")

    def with_m2c(self, benchmark: Benchmark, *flags: str) -> Built:
        executable = self.scratch / "".join([benchmark.name, *flags])
        command = [*self.build, *flags, str(benchmark.folder / "main.m"), "-o", str(executable)]
        usage = measure(command, {"XDG_CACHE_HOME": str(self.scratch / "cache")})
        return Built(executable, usage.seconds)

    def with_ghc(self, benchmark: Benchmark) -> Built:
        source = benchmark.folder / "Main.hs"
        ghc = shutil.which("ghc")
        if ghc is None:
            raise BenchmarkError("ghc is not installed")
        stamp = str(os.stat(ghc).st_mtime).encode()
        executable = self.kept / f"ghc-{hashlib.sha256(stamp + source.read_bytes()).hexdigest():.16}"
        record = executable.with_suffix(".seconds")
        if not record.exists():
            objects = self.scratch / f"{benchmark.name}.ghc"
            usage = measure([ghc, "-O2", "-outputdir", objects, source, "-o", executable])
            record.write_text(str(usage.seconds))
        return Built(executable, float(record.read_text()))

    def with_mira(self, benchmark: Benchmark, mira: Sequence[str]) -> list[Word]:
        """A command. mira writes its object file beside the script, so it gets a copy."""
        script = shutil.copy(benchmark.folder / "main.m", self.scratch / f"{benchmark.name}.m")
        return [*mira, "-heap", MIRA_HEAP_CELLS, "-exec", script]
