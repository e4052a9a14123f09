"""Running grainfit and reading the maps that it wrote."""

import os
import subprocess
from pathlib import Path
from typing import Any

import h5py
from numpy.typing import NDArray

Array = NDArray[Any]

ROOT = Path(__file__).resolve().parents[2]


def grainfit(*arguments: object) -> None:
    program = os.environ.get("GRAINFIT", ROOT / "build/grainfit")
    subprocess.run([program, *map(str, arguments)], check=True)


def analyse(scan: Path, folder: Path, *options: object) -> Path:
    """The result.h5 of a file that holds one scan."""
    grainfit("run", scan, "-o", folder, "--outputs", "h5", "--force", "--quiet", *options)
    return folder / scan.stem / "result.h5"


def read(result: Path, dataset: str) -> Array:
    with h5py.File(result) as file:
        values: Array = file[dataset][...]
    return values
