"""Real files against what their own programs stored beside the orientations."""

import os
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

pytestmark = pytest.mark.skipif("GRAINFIT_CORPUS" not in os.environ,
                                reason="GRAINFIT_CORPUS does not name a folder of real scans")


def test_means_equal_dream3ds_average_quaternions(program):
    path = Path(os.environ["GRAINFIT_CORPUS"], "dream3d/damask_2phase_v7.dream3d")
    with h5py.File(path) as source, h5py.File(program.run(path)[0]) as result:
        averages = source["DataContainers/SyntheticVolumeDataContainer/Grain Data/AvgQuats"][()]
        expected = Rotation.from_quat(averages[result["regions/label"][()]]).inv()
        means = Rotation.from_quat(np.roll(result["regions/mean_quaternion"], -1, axis=1))
        groups = [Rotation.create_group(["O", "D6"][row - 1]) for row in result["regions/phase"]]
    assert len(groups) == 18
    for mean, average, group in zip(means, expected, groups):
        assert np.degrees((average.inv() * mean * group).magnitude().min()) < 1e-3
