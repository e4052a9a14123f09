"""Runs paper-trial, and keeps its tables."""

import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
Table = dict[str, Values]

MODELS = {"vmf": "VMF", "watson": "Watson"}


@dataclass(frozen=True)
class Bench:
    program: Path
    output: Path
    seed: int
    quick: bool
    reuse: bool

    def repeat(self, trial: str, repeats: int, model: str, kappa: float, *, laue: str = "m-3m",
               points: int = 1000, components: int = 2, correlation: float = 0) -> Table:
        """A value for each repeat, by column. Each set of conditions has a seed of its own."""
        words = [trial, laue, model, f"{kappa:g}", str(points), str(components), f"{correlation:g}"]
        seed = zlib.crc32(" ".join([*words, str(self.seed)]).encode())
        words += [str(repeats), str(seed)]
        path = self.output / "tables" / ("_".join(words).replace("/", "") + ".csv")
        if not (self.reuse and path.exists()):
            done = subprocess.run([self.program, *words], stdout=subprocess.PIPE, check=True)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(done.stdout)
        header, *rows = path.read_text().splitlines()
        return dict(zip(header.split(","), np.loadtxt(rows, delimiter=",", ndmin=2).T))


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
