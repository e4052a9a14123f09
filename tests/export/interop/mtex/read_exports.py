"""The mtex package must find the same crystals in an export as in the scan that it was made from.

These use unittest, so that any Python that has mtex can run them.
"""

import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import h5py
import mtex
import numpy as np
from scipy.spatial.transform import Rotation

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "read" / "hdf5"))
import layouts  # noqa: E402

ROW, COL = np.indices((12, 8))
QUARTER = ROW // 6 * 2 + COL // 4
ANGLES = np.array([[20, 35, 50], [200, 70, 30], [110, 130, 10], [300, 15, 80]])[QUARTER]
PHASES = {"Iron": "2.87;2.87;2.87\t90;90;90\tIron\t11\t229",
          "Titanium": "2.95;2.95;4.68\t90;90;120\tTitanium\t9\t194",
          "Quartz": "4.91;4.91;5.41\t90;90;120\tQuartz\t7\t152",
          "Diopside": "9.75;8.9;5.25\t90;105.6;90\tDiopside\t2\t15"}


def load(path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return mtex.loadEBSD(str(path), **options)


def in_map_order(ebsd, values):
    x, y = (np.ravel(axis) for axis in (ebsd.x, ebsd.y))
    return np.reshape(values, (len(x), -1))[np.lexsort((x, y))]


def names(ebsd):
    minerals = np.array([frame.mineral for frame in ebsd.CSList])
    return in_map_order(ebsd, minerals[np.ravel(ebsd.phaseId)]).ravel().tolist()


def rotations(ebsd):
    return Rotation.from_quat(in_map_order(ebsd, ebsd.rotations.data), scalar_first=True)


class Exports(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_grainfit(self, scan, *options):
        subprocess.run([os.environ["GRAINFIT"], "run", scan, "-o", self.folder / "out", "--force",
                        "--quiet", "--outputs", "h5,ang,ctf", *options], check=True)
        return self.folder / "out" / scan.stem

    def process(self, declared, phase, surface=(0, 0, 0)):
        """Four grains, as a .ctf. Returns the folder of the results."""
        rows = (f"{p}\t{x}\t{y}\t8\t{0 if p else 3}\t{a}\t{b}\t{c}\t0.5\t100\t100"
                for p, x, y, (a, b, c)
                in zip(phase.ravel(), COL.ravel(), ROW.ravel(), ANGLES.reshape(-1, 3)))
        (self.folder / "scan.ctf").write_text("\n".join([
            "Channel Text File", "JobMode\tGrid", "XCells\t8", "YCells\t12", "XStep\t1", "YStep\t1",
            *(f"AcqE{axis}\t{angle}" for axis, angle in enumerate(surface, 1)),
            f"Phases\t{len(declared)}", *(PHASES[name] for name in declared),
            "Phase\tX\tY\tBands\tError\tEuler1\tEuler2\tEuler3\tMAD\tBC\tBS", *rows, ""]))
        return self.run_grainfit(self.folder / "scan.ctf", "--fill-radius", "0")

    def test_phases_whichever_are_empty(self):
        declared = ["Iron", "Titanium", "Quartz"]
        for used in ([1, 2, 3, 3], [1, 1, 2, 0], [0, 1, 1, 1], [0, 3, 3, 2], [2, 2, 0, 2]):
            phase = np.array(used)[QUARTER]
            results = self.process(declared, phase)
            expected = np.array(["notIndexed", *declared])[phase].ravel().tolist()
            for export in ("means.ang", "means.ctf"):
                with self.subTest(used=used, export=export):
                    self.assertEqual(names(load(results / export)), expected)

    def test_ctf_lies_as_the_scan_does_on_a_tilted_surface(self):
        for name in PHASES:
            with self.subTest(name):
                results = self.process([name], np.ones_like(COL), surface=(10, 90, 30))
                scan, export = load(self.folder / "scan.ctf"), load(results / "means.ctf")
                angles = mtex.angle(scan[name].orientations, export[name].orientations)
                self.assertLess(np.degrees(np.max(angles)), 0.01)

    def test_ctf_lies_as_the_ang_that_it_was_made_from(self):
        """Without grainfit's line about its frame, the .ang is one of EDAX's own."""
        lines = (self.process(["Iron"], np.ones_like(COL)) / "means.ang").read_text().splitlines()
        scan = self.folder / "other.ang"
        scan.write_text("".join(f"{line}\n" for line in lines if "MAP_FROM_SAMPLE" not in line))
        export = load(self.run_grainfit(scan) / "means.ctf")
        angles = mtex.angle(load(scan)["Iron"].orientations, export["Iron"].orientations)
        self.assertLess(np.degrees(np.max(angles)), 0.01)

    def test_apex_matrices_are_read_as_mtex_reads_them(self):
        path = self.folder / "project.edaxh5"
        with h5py.File(path, "w") as file:
            for key, value in layouts.apex().items():
                file[key] = value
        with h5py.File(self.run_grainfit(path) / "result.h5") as result:
            ours = Rotation.from_euler("ZXZ", result["maps/euler"][()].reshape(-1, 3))
        theirs = rotations(load(path, eulerCorrection=mtex.rotation.id))
        self.assertLess((ours.inv() * theirs).magnitude().max(), 1e-5)


if __name__ == "__main__":
    unittest.main()
