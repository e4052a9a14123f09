"""DREAM.3D's files: versions 7 and 8, and H5EBSD archives."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from layouts import (CELLS, COL, COLS, EULER, LABELS, ROW, ROWS, VOLUME, angles, columns,
                     dream3d_7, dream3d_8, h5ebsd, one, tsl_slice, under)


def cells(values):
    """A map, repeated for both slices."""
    return np.stack([values, values])[..., None]


@pytest.mark.parametrize("layout", [dream3d_7, dream3d_8])
def test_volume_with_its_geometry_phases_and_labels(program, write, layout):
    scan = program.read(write(layout()))
    scan.assert_angles(VOLUME)
    assert (scan.labels == LABELS).all()
    assert scan.step == [0.1, 0.2, 0.3] and scan.info["grid"]["origin"] == [-3, 1, 0]
    assert [(phase["name"], phase["laue_class"]) for phase in scan.phases.values()] == [
        ("Nickel", "m-3m"), ("Zinc", "6/mmm")]
    assert scan.phases[1]["lattice_lengths"] == [3.52] * 3
    assert not scan.warnings


def test_quaternions_are_inverted_and_have_the_scalar_last(program, write):
    quaternions = Rotation.from_euler("ZXZ", VOLUME.reshape(-1, 3)).inv().as_quat()
    quaternions[3] = 0
    scan = program.read(write(dream3d_7() | {
        CELLS + "EulerAngles": None, CELLS + "Quats": quaternions.reshape(2, ROWS, COLS, 4)}))
    scan.assert_angles(VOLUME, np.arange(40).reshape(2, ROWS, COLS) != 3)


def test_renamed_arrays_are_found_unless_there_is_a_choice(program, write):
    contents = dream3d_7() | {CELLS + "EulerAngles": None, CELLS + "Cell Euler": VOLUME,
                              CELLS + "FeatureIds": None, CELLS + "FeatureIds 5": cells(LABELS)}
    scan = program.read(write(contents))
    scan.assert_angles(VOLUME)
    assert (scan.labels == LABELS).all()

    path = write(contents | {CELLS + "Euler rotated": VOLUME[::-1]})
    assert "--euler-dataset" in program.refusal(path)
    scan = program.read(path, "--euler-dataset", "Euler rotated")
    scan.assert_angles(VOLUME[::-1])
    assert scan.step == [0.1, 0.2, 0.3]

    path = write(contents | {CELLS + "FeatureIds 10": cells(ROW + 1)})
    assert "--label-dataset" in program.refusal(path)
    assert (program.read(path, "--label-dataset", "FeatureIds 10").labels == ROW + 1).all()


def test_every_mark_of_an_unindexed_cell(program, write):
    euler = VOLUME.copy()
    euler[:, :, 3] = [np.pi / 2, 0, 0]
    scan = program.read(write(dream3d_7(euler=euler) | under(CELLS[:-1], {
        "Phases": cells(COL != 0).astype("i4"), "Mask": cells(COL != 1).astype("u1"),
        "Confidence Index": cells(np.where(COL == 2, -1, 0.5)),
        "Error": cells(3 * (COL >= 3)), "Bands": cells(8 * (COL < 3))})))
    scan.assert_angles(euler, COL == 4)  # filled in by cleaning: an error, but real angles
    assert "8 points where" in scan.warnings


def test_degrees_left_by_a_ctf_import(program, write):
    scan = program.read(write(dream3d_7(euler=np.degrees(VOLUME))))
    scan.assert_angles(VOLUME)
    assert "read as degrees" in scan.warnings


@pytest.mark.parametrize("measure, frames", [
    ("Image Quality", ["X||a", "X||a"]), ("BC", ["X||a*", "X||a"]),
    ("RadonQuality", ["X||a*", "X||a*"])])
def test_only_oxfords_hexagonal_frame_is_converted_on_import(program, write, measure, frames):
    [scan] = program.info(write(dream3d_7() | {
        CELLS + measure: cells(COL),
        "DataContainers/My Scan/Ensemble/CrystalStructures": [999, 9, 0],
        "DataContainers/My Scan/Ensemble/LatticeConstants": None}))
    assert [phase["crystal_frame"].split(",")[0] for phase in scan["phases"]] == frames
    assert len(scan["warnings"]) == frames.count("X||a*")


def test_symmetry_must_come_from_the_user_without_a_phase_matrix(program, write):
    path = write({key: value for key, value in dream3d_7().items() if "Ensemble" not in key})
    assert "--symmetry" in program.refusal(path)
    assert program.info(path, "--symmetry", "mmm")[0]["phases"][0]["laue_class"] == "mmm"


def test_each_container_with_orientations_is_a_scan(program, write):
    image = dream3d_7("Image") | {"DataContainers/Image/Voxels/EulerAngles": None}
    path = write(dream3d_7("After") | dream3d_7("Before", VOLUME[:1]) | image)
    assert [(scan["name"], scan["points"]) for scan in program.info(path)] == [
        ("After", 40), ("Before", 20)]


@pytest.mark.parametrize("dimensions, message", [
    ([5, 4, 3], "40 cells, but the geometry has 60"), ([5, 0, 2], "no cells"),
    ([10**6] * 3, "limit")])
def test_geometry_that_does_not_fit(program, write, dimensions, message):
    path = write(dream3d_7() | {"DataContainers/My Scan/_SIMPL_GEOMETRY/DIMENSIONS": dimensions})
    assert message in program.refusal(path)


@pytest.mark.parametrize("stacking, expected", [(0, VOLUME), (1, VOLUME[::-1])])
def test_h5ebsd_slices_9_and_10_are_stacked_as_the_file_says(program, write, stacking, expected):
    scan = program.read(write(h5ebsd(map(tsl_slice, VOLUME), stacking)))
    scan.assert_angles(expected)
    assert scan.step == [0.25, 0.25, 2] and (scan.phase == 1).all() and not scan.warnings


def test_h5ebsd_slice_with_shuffled_points(program, write):
    order = np.random.default_rng(3).permutation(COL.size)
    shuffled = tsl_slice(EULER) | under("Data", {
        **columns("Phi1 Phi Phi2", EULER.reshape(-1, 3)[order]),
        "X Position": COL.ravel()[order] / 4, "Y Position": ROW.ravel()[order] / 4})
    program.read(write(h5ebsd([shuffled, tsl_slice(EULER)]))).assert_angles(np.stack([EULER] * 2))


def test_h5ebsd_centres_a_smaller_slice(program, write):
    scan = program.read(write(h5ebsd([tsl_slice(VOLUME[0, 1:3, 1:4]), tsl_slice(VOLUME[1])])))
    middle = (abs(ROW - 1.5) < 1) & (abs(COL - 2) < 2)
    scan.assert_angles(VOLUME, np.stack([middle, middle | True]))
    assert "centred" in scan.warnings


@pytest.mark.parametrize("change, message", [
    ({"Header/Phases/1/Symmetry": one(62)}, "6/mmm, but m-3m elsewhere"),
    ({"Header/XSTEP": one(0.5)}, "other steps"),
    (under("Data", columns("Phi1 Phi Phi2", angles(19))), "19 points")])
def test_h5ebsd_slices_that_do_not_belong_together(program, write, change, message):
    assert message in program.refusal(write(h5ebsd([tsl_slice(EULER), tsl_slice(EULER) | change])))


def test_h5ebsd_does_not_repeat_one_slices_dataset(program, write):
    path = write(h5ebsd(map(tsl_slice, VOLUME)))
    assert "each Data group" in program.refusal(path, "--label-dataset", "/9/Data/PhaseData")


def test_h5ebsd_from_ctf_files_has_degrees_and_oxfords_frame(program, write):
    data = {**columns("Euler1 Euler2 Euler3", np.degrees(EULER)), "Phase": (COL > 0).ravel() * 1}
    header = {"XCells": one(COLS), "YCells": one(ROWS), "XStep": one(2.0), "YStep": one(2.0),
              "Phases/1/LaueGroup": one(7), "Phases/1/SpaceGroup": one(162),
              "Phases/1/PhaseName": "Nitride"}
    scan = program.read(write(h5ebsd([under("Data", data) | under("Header", header)])))
    scan.assert_angles(EULER, COL > 0)
    assert (scan.phases[1]["setting"], scan.phases[1]["crystal_frame"]) == ("-31m", "X||a*, Z||c")
