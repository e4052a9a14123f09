"""One scan, from its file to its outputs."""

import json
import math
import os
from pathlib import Path

import h5py
import numpy as np
import pytest

from program import (BANDS, COLS, QUICK, ROWS, STEP, band_angles, grainfit, leftovers, read_table,
                     results, snapshot, statuses, summary, write_scan)
from rotations import cubic_angle, from_euler, from_quaternion


def write_plain_hdf5(path, labels):
    with h5py.File(path, "w") as file:
        file["euler"] = np.degrees(band_angles(1))
        file["labels"] = labels


def test_the_default_run_finds_the_bands_and_says_so():
    done = grainfit("run", write_scan("a.ang"), "-o", "out")
    assert done.stdout == ""
    for part in ("18 x 8", "144, 2.8% unindexed", "Nickel (m-3m)", "segmented at 10", "out/a"):
        assert part in done.stderr
    assert {"result.h5", "ipf_z.png", "mean_ipf_z.png", "kappa.png", "boundaries.png", "grains.csv",
            "figure_kappa.png", "report.html"} <= set(os.listdir("out/a"))
    assert leftovers() == []
    with h5py.File("out/a/result.h5") as result:
        means, kappas = result["grains/mean_quaternion"][()], result["grains/kappa"][()]
        ids = result["maps/grain_id"][-1, ::COLS // 3]
    for band, grain in zip(BANDS, ids, strict=True):
        assert cubic_angle(from_euler(band), from_quaternion(means[grain - 1])) < 0.15

    [row] = summary()
    counts = {"points": "144", "regions": "3", "grains": "3", "single": "3", "split": "0"}
    assert row.items() >= counts.items() | {("status", "ok"), ("reason", ""), ("folder", "a")}
    assert float(row["indexed_share"]) == pytest.approx(140 / 144, 1e-5)
    assert float(row["median_kappa"]) == pytest.approx(np.median(kappas), 1e-5)
    assert float(row["median_diameter_um"]) == pytest.approx(2 * STEP * (48 / math.pi) ** 0.5, 1e-5)
    assert float(row["seconds"]) > 0
    assert "a/report.html" in Path("out/index.html").read_text()


@pytest.mark.parametrize("outputs, names", [
    ("h5", {"result.h5"}),
    ("ang,ctf,orix", {"means.ang", "means.ctf", "orix.h5"}),
    ("xdmf", {"result.xdmf", "result.h5"}),
])
def test_outputs_chooses_the_files(outputs, names):
    grainfit("run", write_scan("a.ang"), "-o", "out", "--outputs", outputs)
    assert set(os.listdir("out/a")) == names | {".grainfit-record"}


def test_a_plain_hdf5_file_is_read_by_naming_its_datasets():
    write_plain_hdf5("plain.h5", np.tile(np.arange(COLS) // 3 + 1, (ROWS, 1)))
    grainfit("run", "plain.h5", "-o", "out", *QUICK, "--euler-dataset", "/euler", "--label-dataset",
             "/labels", "--angle-unit=degrees", "--symmetry", "m-3m", "--split", "none")
    assert [grain["n_points"] for grain in read_table("out/plain/grains.csv")] == ["24"] * 6


def test_a_result_is_a_scan_too_but_is_never_overwritten_as_one():
    grainfit("run", write_scan("result.ang"), "-o", "out", *QUICK)
    grainfit("run", "out/result/result.h5", "-o", "out", *QUICK)
    assert results() == ["result", "result_h5"]
    assert [row["grains"] for row in summary()] == ["3", "3"]
    before = snapshot("out/result")
    done = grainfit("run", "result.ang", "-o", "out", *QUICK, "--labels",
                    "out/result/result.h5:/maps/grain_id", status=1)
    assert "is an input" in done.stderr and snapshot("out/result") == before


@pytest.mark.parametrize("name, flags, cause", [
    ("missing.ang", [], "No such file"),
    ("empty.ang", [], "empty"),
    ("notes.txt", [], "scan"),
    ("odd.ang", [], "--symmetry"),
    ("a.ang", ["--labels", "labels.h5:/labels"], "18"),
    ("a.ang", ["--labels", "labels.h5:/absent"], "/absent"),
    ("a.ang", ["--labels", "absent.h5:/labels"], "absent.h5"),
])
def test_bad_input_gets_one_message_and_no_output(name, flags, cause):
    Path("empty.ang").touch()
    Path("notes.txt").write_text("Polish the sample again.\n")
    write_scan("odd.ang", symmetry="99")
    write_scan("a.ang")
    write_plain_hdf5("labels.h5", np.ones((5, 5), int))
    [message] = grainfit("run", name, "-o", "out", *flags, status=1).stderr.splitlines()
    [row] = summary()
    assert row["status"] == "failed" and cause in row["reason"]
    assert message == f"failed  {name}: {row['reason']}"
    assert [path for path in Path("out").glob("[!.]*") if path.is_dir()] == []

    done = grainfit("info", name, *flags, status=1)
    assert done.stdout == "" and name in done.stderr and cause in done.stderr


@pytest.mark.parametrize("output", ["a.ang", "a.ang/below"])
def test_an_unwritable_output_gets_one_message(output):
    scan = write_scan("a.ang").read_bytes()
    [message] = grainfit("run", "a.ang", "-o", output, status=1).stderr.splitlines()
    assert f"{output}: Not a directory" in message
    assert snapshot(".") == {"a.ang": scan}


def test_quiet_prints_only_errors():
    done = grainfit("run", write_scan("a.ang"), "b.ang", "-o", "out", "-q", *QUICK, status=1)
    assert len(done.stderr.splitlines()) == 1 and "b.ang" in done.stderr
    assert statuses() == {"a.ang": "ok", "b.ang": "failed"}


def test_the_stages_timings_add_up():
    done = grainfit("run", write_scan("a.ang"), "-o", "out", "--timings", *QUICK)
    lines = [line.split("\t") for line in done.stdout.splitlines()]
    assert {(line[0], line[3]) for line in lines} == {("timing", "a")}
    seconds = {line[1]: float(line[2]) for line in lines}
    stages = ["read", "segment", "fit", "measure", "write"]
    assert list(seconds) == stages + ["total", "write.h5", "write.csv"]
    assert sum(seconds[stage] for stage in stages) == pytest.approx(seconds["total"], 2e-3, 1e-3)


def test_info_shows_what_was_read():
    write_scan("a.ang", phase='Ni "γ"')
    text = grainfit("info", "a.ang").stdout
    for part in ("18 x 8, square, step 0.5 um", "140 indexed", 'Ni "γ" (m-3m)', "X||a", "segment"):
        assert part in text
    write_plain_hdf5("labels.h5", np.tile(np.arange(COLS) % 4 * 7, (ROWS, 1)))
    done = grainfit("info", "a.ang", "--json", "--labels", "labels.h5:/labels")
    [scan] = json.loads(done.stdout)["scans"]
    assert (scan["points"], scan["indexed"], scan["labels"], scan["warnings"]) == (144, 140, 3, [])
    assert scan["grid"].items() >= {"type": "square", "cols": 18, "rows": 8, "slices": 1}.items()
    [phase] = scan["phases"]
    assert (phase["name"], phase["laue_class"]) == ('Ni "γ"', "m-3m")
