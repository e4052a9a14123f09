"""The scans that `simulate` writes."""

import json
import os
from pathlib import Path

import h5py
import pytest

from program import QUICK, grainfit
from rotations import cubic_angle, from_quaternion


@pytest.mark.parametrize("name, flags, grid, laue", [
    ("s.ang", "--shape 30,20 --grid hexagonal", ("hexagonal", 30, 20, 1), "m-3m"),
    ("s.CTF", "--shape 30,20 --symmetry 6/mmm", ("square", 30, 20, 1), "6/mmm"),
    ("new/s.h5", "--shape 12,10,4 --symmetry mmm", ("square", 12, 10, 4), "mmm"),
])
def test_the_options_are_those_of_the_file(name, flags, grid, laue):
    grainfit("simulate", "-o", name, "--step", "2", "--unindexed", "0", *flags.split())
    [scan] = json.loads(grainfit("info", name, "--json").stdout)["scans"]
    assert tuple(scan["grid"][key] for key in ("type", "cols", "rows", "slices")) == grid
    assert (scan["grid"]["step"][0], scan["phases"][0]["laue_class"]) == (2, laue)
    assert scan["indexed"] == scan["points"]
    assert (scan["labels"] > 0) == name.endswith(".h5")


def test_a_run_recovers_the_truth():
    grainfit("simulate", "-o", "s.ang", "--truth", "truth.h5", "--shape", "60,40", "--twins", "0",
             "--subgrains", "0", "--bend", "0", "--unindexed", "0", "--kappa", "5e4")
    grainfit("run", "s.ang", "-o", "out", *QUICK, "--labels", "truth.h5:/GroundTruth/grain_id")
    with h5py.File("truth.h5") as truth, h5py.File("out/s/result.h5") as result:
        regions = result["regions"]
        large = regions["n_points"][()] > 150
        assert large.sum() >= 3
        assert regions["kappa"][()][large] == pytest.approx(5e4, 0.25)
        for label, mean in zip(regions["label"][()][large], regions["mean_quaternion"][()][large]):
            true_mean = truth["GroundTruth/grain_mean_quaternion"][label - 1]
            assert cubic_angle(from_quaternion(mean), from_quaternion(true_mean)) < 0.2


def test_a_file_is_replaced_only_on_request():
    Path("truth.h5").write_text("mine")
    flags = ("simulate", "-o", "s.ang", "--truth", "truth.h5", "--shape", "10,10")
    assert "--force" in grainfit(*flags, status=1).stderr
    assert os.listdir() == ["truth.h5"] and Path("truth.h5").read_text() == "mine"
    grainfit(*flags, "--force")
    assert sorted(os.listdir()) == ["s.ang", "truth.h5"] and h5py.is_hdf5("truth.h5")
