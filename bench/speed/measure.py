"""Making the benchmark's scans, and timing programs on them."""

import csv
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from math import prod
from operator import attrgetter
from pathlib import Path
from typing import Callable, Sequence, Union

Word = Union[str, int, Path]

HERE = Path(__file__).resolve().parent
MARTENSITE = "martensite"  # an option that stands for the scans of bench/parents


class Failure(Exception):
    """A program that did not finish, with its last words."""


@dataclass(frozen=True)
class Scan:
    """What to ask of `grainfit simulate`."""

    shape: tuple[int, ...]
    options: tuple[str, ...] = ()
    suffix: str = ".ang"

    @property
    def points(self) -> int:
        return prod(self.shape)

    def __str__(self) -> str:
        return " x ".join(map(str, self.shape)) + " " + self.suffix


@dataclass
class Timing:
    seconds: float
    peak_bytes: int
    output: str
    cpu_seconds: float = 0
    stages: dict[str, float] = field(default_factory=dict)
    grains: int = 0
    output_bytes: int = 0


Timer = Callable[[], Timing]


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def time_command(command: Sequence[Word]) -> Timing:
    """The wall time of a whole process, and the peak resident memory of its largest part."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise Failure(errors.read().strip() or f"exit status {process.returncode}")
        return Timing(seconds, usage.ru_maxrss * 1024, output.read(),
                      usage.ru_utime + usage.ru_stime)


@dataclass
class Bench:
    """A build of grainfit, and a folder for the scans that it has simulated."""

    build: Path
    cache: Path
    threads: int
    repeats: int
    small: bool
    tools: Sequence[str]
    mtex_python: str

    def scan(self, shape: Sequence[int], *options: str, suffix: str = ".ang") -> Scan:
        """A scan of this shape or, in a small run, of about a hundredth of its points."""
        shrink = 100 ** (1 / len(shape)) if self.small else 1
        return Scan(tuple(round(side / shrink) for side in shape), options, suffix)

    def path_of(self, scan: Scan) -> Path:
        name = hashlib.sha256(repr(scan).encode()).hexdigest()[:12]
        path = self.cache / (name + scan.suffix)
        if not path.exists():
            note(f"simulating {scan} {' '.join(scan.options)}")
            self.cache.mkdir(parents=True, exist_ok=True)
            if MARTENSITE in scan.options:
                time_command([HERE / "../parents/run", "large", "-o", path,
                              "--side", scan.shape[0]])
            else:
                time_command([self.build / "grainfit", "simulate", "-o", path,
                              "--shape", ",".join(map(str, scan.shape)), *scan.options])
            os.sync()  # or writing it back would slow the first runs
        return path

    def run_once(self, command: Sequence[Word]) -> Timing:
        with tempfile.TemporaryDirectory(dir=self.cache) as folder:
            timing = time_command([*command, "-o", folder])
            with open(Path(folder) / "summary.csv", encoding="utf-8-sig") as summary:
                timing.grains = int(next(csv.DictReader(summary))["grains"])
            timing.output_bytes = sum(path.stat().st_size for path in Path(folder).rglob("*"))
        for line in timing.output.splitlines():
            if line.startswith("timing\t"):
                _, stage, seconds, _ = line.split("\t")
                timing.stages[stage] = float(seconds)
        return timing

    def timer(self, *scans: Scan, outputs: str = "h5,maps", threads: int = 0,
              isa: str = "auto", flags: Sequence[str] = ()) -> Timer:
        """Empty `outputs` are the default ones."""
        command: list[Word] = [
            self.build / "grainfit", "run", *map(self.path_of, scans), "--timings", "--quiet",
            "--threads", threads or self.threads, "--isa", isa, *flags,
            *(["--outputs", outputs] if outputs else []),
        ]
        return lambda: self.run_once(command)

    def medians(self, *timers: Timer) -> list[Timing]:
        """The median run of each. They take turns, so that a slow spell of the machine does not
        fall on one side of a ratio."""
        rounds = [[timer() for timer in timers] for _ in range(self.repeats)]
        by_time = [sorted(runs, key=attrgetter("seconds")) for runs in zip(*rounds)]
        return [runs[(self.repeats - 1) // 2] for runs in by_time]
