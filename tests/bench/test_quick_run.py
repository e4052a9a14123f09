"""bench/paper/run --quick draws every plot and shows the paper's main findings."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

RUN = Path(__file__).resolve().parents[2] / "bench/paper/run"
PLOTS = ["clusters", "cubic_kappa", "cubic_mean", "hexagonal_kappa", "hexagonal_mean", "roc",
         "time"]


def rows_of(report, experiment):
    section = report.split(f"## {experiment}\n")[1].split("\n## ")[0]
    header, _, *rows = [line[2:-2].split(" | ") for line in section.splitlines() if "|" in line]
    return [dict(zip(header, row)) for row in rows]


def test_quick_run(tmp_path):
    pytest.importorskip("matplotlib")
    report = subprocess.run(
        [sys.executable, "-B", RUN, "--quick", "--program", os.environ["PAPER_TRIAL"],
         "-o", tmp_path], stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    assert sorted(path.stem for path in tmp_path.glob("*.png")) == PLOTS
    assert "nan" not in report

    errors = {(row["Data"], row["κ"]): row for row in rows_of(report, "recovery")}["VMF", "50"]
    assert float(errors["EM-VMF"].split()[0]) < 1.5 < 5 < float(errors["Naive ML"].split()[0])
    for areas in rows_of(report, "roc"):
        assert float(areas["EM-Watson"]) > max(0.9, float(areas["K-means"]))
