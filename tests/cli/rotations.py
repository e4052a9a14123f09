"""Orientations as matrices, worked out independently of the program's quaternions."""

from itertools import permutations, product

import numpy as np

SIGNED_PERMUTATIONS = [np.eye(3)[list(order)] * signs for order in permutations(range(3))
                       for signs in product((1, -1), repeat=3)]
CUBIC = [matrix for matrix in SIGNED_PERMUTATIONS if np.linalg.det(matrix) > 0]


def from_euler(degrees):
    (c1, c, c2), (s1, s, s2) = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return (np.array([[c1, -s1, 0], [s1, c1, 0], [0, 0, 1]])
            @ np.array([[1, 0, 0], [0, c, -s], [0, s, c]])
            @ np.array([[c2, -s2, 0], [s2, c2, 0], [0, 0, 1]]))


def from_quaternion(quaternion):
    w, x, y, z = quaternion
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]], float)
    return np.eye(3) + 2 * w * cross + 2 * cross @ cross


def cubic_angle(a, b):
    """The misorientation in degrees."""
    trace = max(np.trace(a.T @ b @ turn) for turn in CUBIC)
    return np.degrees(np.arccos(min(1, (trace - 1) / 2)))
