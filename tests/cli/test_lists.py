"""`fit`, and the lists that `simulate` draws for it."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from program import grainfit
from rotations import CUBIC, cubic_angle, from_euler, from_quaternion

FIRST, SECOND = (30, 40, 50), (34, 40, 50)


def fit(text, *flags):
    return json.loads(grainfit("fit", "-", "--symmetry", "m-3m", "--json", *flags,
                               stdin=text).stdout)


def as_lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def draw(*flags):
    text = grainfit("simulate", *flags).stdout
    return np.array([line.split(",") for line in text.splitlines() if line[0] not in "#w"], float)


@pytest.mark.parametrize("model, scale", [("vmf", 1), ("watson", 0.5)])
def test_one_population_has_the_closed_form_of_a_tight_cluster(model, scale):
    """For a large kappa the VMF is normal with variance 1 / kappa on three axes."""
    offsets = np.random.default_rng(1).normal(0, 1e-3, (500, 3))
    offsets -= offsets.mean(axis=0)
    points = np.c_[np.sqrt(1 - (offsets ** 2).sum(axis=1)), offsets]
    points[::2] *= -1
    answer = fit(as_lines(points), "--model", model, "--components", "1")
    variance = offsets.var()
    assert answer["mean_quaternion"] == pytest.approx([1, 0, 0, 0], abs=1e-7)
    assert answer["kappa"] == pytest.approx(scale / variance, 1e-4)
    assert answer["spread_deg"] == pytest.approx(math.degrees(2 * (3 * variance) ** 0.5), 1e-3)
    density = -1.5 * math.log(2 * math.pi * math.e * variance) - math.log(48)
    assert answer["log_likelihood"] == pytest.approx(500 * density, 1e-4)
    assert (answer["n_points"], answer["clusters"], answer["p_value"]) == (500, [], None)


def test_two_clusters_are_found_with_their_members():
    noise = np.random.default_rng(2).normal(0, 0.2, (100, 3))
    angles = np.array([FIRST] * 70 + [SECOND] * 30) + noise
    answer = fit(as_lines(angles))
    for cluster, mean, weight in zip(answer["clusters"], (FIRST, SECOND), (0.7, 0.3), strict=True):
        assert cubic_angle(from_euler(cluster["mean_euler_deg"]), from_euler(mean)) < 0.15
        assert cubic_angle(from_quaternion(cluster["mean_quaternion"]), from_euler(mean)) < 0.15
        assert cluster["weight"] == pytest.approx(weight, 1e-3)
    assert answer["cluster_of_point"] == [1] * 70 + [2] * 30
    assert np.allclose(answer["memberships"], [[1, 0]] * 70 + [[0, 1]] * 30)
    assert answer["p_value"] < 1e-6 and answer["glrt_statistic"] > 100

    Path("radians.txt").write_text(as_lines(np.radians(angles)))
    text = grainfit("fit", "radians.txt", "--symmetry", "432", "--angle-unit", "radians",
                    "--memberships").stdout
    assert f"kappa           {answer['kappa']:.6g}\n" in text
    assert "one population  rejected at level 0.05" in text
    assert text.endswith("  100 2 0.0000 1.0000\n")


def test_one_orientation_is_its_own_mean_and_has_no_kappa():
    answer = json.loads(grainfit("fit", "-", "--symmetry", "-1", "--json", stdin="30 40 50").stdout)
    assert answer["mean_quaternion"] == pytest.approx([0.719846, 0.336824, -0.059391, 0.604023],
                                                      abs=1e-6)
    assert answer["kappa"] is None and answer["memberships"] == []
    assert "Too few" in grainfit("fit", "-", "--symmetry", "-1", stdin="30 40 50").stdout


@pytest.mark.parametrize("text, message", [
    ("", "no orientations"), ("1 2 3\n", "--angle-unit"), ("30 40 50\n30 40\n", "line 2")])
def test_a_bad_list_is_refused(text, message):
    done = grainfit("fit", "-", "--symmetry", "m-3m", stdin=text, status=1)
    assert done.stdout == "" and "standard input" in done.stderr and message in done.stderr


def test_a_drawn_list_lies_in_the_fundamental_zone():
    for point in draw("--count", "50", "--kappa", "2")[:, :4]:
        matrix = from_quaternion(point)
        assert point[0] > 0
        assert np.trace(matrix) == pytest.approx(max(np.trace(matrix @ turn) for turn in CUBIC))


def test_a_drawn_list_has_its_means_weights_and_kappa():
    flags = ("--count", "4000", "--kappa", "1e4", "--mean", "10,10,0", "--mean", "0,20,0",
             "--weights", "3,1")
    points = draw(*flags)
    assert (points[:, 4] == 1).mean() == pytest.approx(0.75, abs=0.03)
    for number, mean in enumerate([(10, 10, 0), (0, 20, 0)], 1):
        centre = points[points[:, 4] == number, :4].mean(axis=0)
        length = np.linalg.norm(centre)
        assert cubic_angle(from_quaternion(centre / length), from_euler(mean)) < 0.2
        assert 1.5 / (1 - length) == pytest.approx(1e4, 0.1)
    assert np.array_equal(points, draw(*flags))
    assert not np.array_equal(points, draw(*flags, "--seed", "2"))

    grainfit("simulate", *flags, "-o", "list.csv")
    assert fit(Path("list.csv").read_text())["cluster_of_point"] == list(points[:, 4])
