"""The files of orix, kikuchipy, pymicro and EMsoft."""

import h5py
import numpy as np
import pytest

from layouts import (COL, COLS, EULER, LABELS, ROW, ROWS, VOLUME, angles, emsoft, one, orix,
                     pymicro, under)

DATA, HEADER = "crystal_map/data/", "crystal_map/header/"
EMSOFT_DATA = "Scan 1/EBSD/Data"


def test_orix_phases_mask_and_labels(program, write):
    scan = program.read(write(orix() | {
        DATA + "phase_id": (COL == 0).ravel() * -1, DATA + "is_in_data": (COL != 1).ravel(),
        DATA + "grain_id": LABELS.ravel() * 1.0, HEADER + "phases/-1/name": one("not_indexed")}))
    scan.assert_angles(EULER, COL > 1)
    assert (scan.labels == LABELS * (COL > 1)).all()
    assert list(scan.phases) == [0] and scan.phases[0]["lattice_lengths"] == [3.52] * 3


def test_orix_takes_the_best_of_several_matches(program, write):
    matches = np.stack([EULER, VOLUME[1]], -1).reshape(-1, 3, 2)
    ranked = {DATA + name: matches[:, i] for i, name in enumerate(["phi1", "Phi", "phi2"])}
    scores = {DATA + "ci": np.c_[COL.ravel() + 1.0, np.zeros(COL.size)]}
    program.read(write(orix() | ranked | scores), "--min-ci", 2).assert_angles(EULER, COL > 0)


@pytest.mark.parametrize("unit, step, warns", [("nm", 0.0015, False), ("\u00b5m", 1.5, False),
                                               ("px", 1.5, True)])
def test_orix_units(program, write, unit, step, warns):
    [scan] = program.info(write(orix() | {HEADER + "scan_unit": one(unit)}))
    assert scan["grid"]["step"][:2] == [step, step] and bool(scan["warnings"]) == warns


def test_orix_positions_far_from_the_origin(program, write):
    scan = program.read(write(orix() | {
        DATA + "x": 80000 + COL.ravel() / 500, DATA + "y": ROW.ravel() / 500,
        HEADER + "x_step": one(0.002), HEADER + "y_step": one(0.002)}))
    scan.assert_angles(EULER)
    assert scan.info["grid"]["origin"][0] == 80000 and not scan.warnings


def test_orix_with_the_wrong_y_of_early_versions(program, write):
    scan = program.read(write(orix() | {DATA + "y": np.arange(COL.size) % ROWS * 1.5}))
    scan.assert_angles(EULER)
    assert "coordinates" in scan.warnings


def test_orix_line_scan(program, write):
    scan = program.read(write(orix() | {DATA + "x": np.arange(COL.size) * 1.5, DATA + "y": one(0)}))
    scan.assert_angles(EULER.reshape(1, -1, 3))


@pytest.mark.parametrize("point_group, lattice, setting", [
    ("2/m", [1, 1, 1, 90, 90, 90], "112/m"), ("2/m", [5, 6, 7, 90, 99, 90], "12/m1"),
    ("312", [5, 5, 7, 90, 90, 120], "-31m")])
def test_orix_settings(program, write, point_group, lattice, setting):
    [scan] = program.info(write(orix() | under(HEADER + "phases/0", {
        "point_group": one(point_group), "structure/lattice/abcABG": lattice})))
    assert scan["phases"][0]["setting"] == setting


def test_orix_keeps_the_frame_of_a_ctf(program, write):
    path = write(orix() | {DATA + "BC": COL.ravel()} | under(HEADER + "phases/0", {
        "point_group": one("622"), "structure/lattice/abcABG": [3, 3, 5, 90, 90, 120]}))
    [scan] = program.info(path)
    assert scan["phases"][0]["crystal_frame"] == "X||a*, Z||c" and "BC" in scan["warnings"][0]
    assert program.info(path, "--crystal-frame", "a")[0]["warnings"] == []


def test_kikuchipy_takes_the_grid_of_the_patterns_and_lists_only_indexed_scans(program, write):
    scan = program.read(write(under("Scan 1/EBSD", {
        **under("CrystalMap", orix() | {HEADER + "scan_unit": one("px")}),
        **under("Header", {"n_columns": one(COLS), "n_rows": one(ROWS), "step_x": one(0.2),
                           "step_y": one(0.2)})}) | {"Scan 2/EBSD/Data/patterns": [[[0]]]}))
    scan.assert_angles(EULER)
    assert scan.step[:2] == [0.2, 0.2] and not scan.warnings


@pytest.mark.parametrize("phase_map", [np.ones(COL.shape), np.zeros(COL.shape), one(0)])
def test_pymicro_with_any_phase_map(program, write, phase_map):
    scan = program.read(write(pymicro() | {"CellData/phase_map": phase_map}))
    scan.assert_angles(EULER)
    assert (scan.labels == LABELS).all() and scan.step[:2] == [0.4, 0.4]
    assert scan.phases[1]["laue_class"] == "6/mmm" and not scan.warnings


def test_pymicro_active_grain_map_and_a_mask_of_bit_fields(program, write):
    path = write(pymicro() | {"CellData/rows": ROW + 1, "CellData@active_grain_map": "rows"})
    with h5py.File(path, "a") as file:
        bits = h5py.h5t.STD_B8LE
        space = h5py.h5s.create_simple(COL.shape)
        mask = h5py.h5d.create(file["CellData"].id, b"mask", bits, space)
        mask.write(h5py.h5s.ALL, h5py.h5s.ALL, (COL > 0).astype("u1"), bits)
    assert (program.read(path).labels == (ROW + 1) * (COL > 0)).all()


def test_pymicro_map_stored_the_other_way_round(program, write):
    assert "4 columns" in program.refusal(write(pymicro() | {"CellData@dimension": [ROWS, COLS]}))


def test_emsoft_prefers_refined_orientations(program, write):
    scan = program.read(write(emsoft() | {
        EMSOFT_DATA + "/RefinedEulerAngles": VOLUME[1].reshape(-1, 3)}))
    scan.assert_angles(VOLUME[1])
    assert scan.info["format"] == "EMsoft dot product" and not scan.warnings


@pytest.mark.parametrize("change", [{}, {"Phi1": None}])
def test_emsoft_best_matches(program, write, change):
    scan = program.read(write(emsoft() | under(EMSOFT_DATA, change)))
    scan.assert_angles(EULER)
    assert "not refined" in scan.warnings


def test_emsoft_match_beyond_the_dictionary(program, write):
    path = write(emsoft() | under(EMSOFT_DATA, {"Phi1": None, "DictionaryEulerAngles": angles(9)}))
    assert "has no entry 30" in program.refusal(path)


def test_emsoft_region_of_interest(program, write):
    path = write(emsoft() | {"Scan 1/EBSD/Header/nColumns": one(90), EMSOFT_DATA + "/OSM": COL})
    program.read(path).assert_angles(EULER)
