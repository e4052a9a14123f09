"""Transformed specimens whose parents are known, with the faults that real ones have.

Lengths are in steps and angles in degrees. Nothing here uses grainfit's own code.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

Array = NDArray[Any]
Random = np.random.Generator

CUBIC = Rotation.create_group("O")
HEXAGONAL = Rotation.create_group("D6")
STEP = 0.2


def turn(axis: tuple[float, float, float], degrees: float) -> Rotation:
    return Rotation.from_rotvec(np.radians(degrees) * np.array(axis) / np.linalg.norm(axis))


def parallel(parent: list[list[float]], child: list[list[float]]) -> Rotation:
    """Takes the child's plane normal and direction to the parent's."""
    in_parent, in_child = (np.array([*pair, np.cross(*np.array(pair))], float)
                           for pair in (parent, child))
    in_parent /= np.linalg.norm(in_parent, axis=1, keepdims=True)
    in_child /= np.linalg.norm(in_child, axis=1, keepdims=True)
    return Rotation.from_matrix(in_parent.T @ in_child)


KURDJUMOV_SACHS = parallel([[1, 1, 1], [-1, 0, 1]], [[0, 1, 1], [-1, -1, 1]])
BURGERS = parallel([[1, -1, 0], [1, 1, 1]], [[0, 0, 1], [1, 0, 0]])
# As measured in low-carbon steels: the planes miss by 1.3 degrees, and the directions by 3.
MEASURED_STEEL = turn((-0.2, -0.68, -0.7), 3.2) * KURDJUMOV_SACHS


@dataclass(frozen=True)
class Recipe:
    shape: tuple[int, int, int] = (320, 240, 1)  # columns, rows, slices
    hexagonal_grid: bool = False
    relationship: Rotation = MEASURED_STEEL
    hexagonal_child: bool = False
    parent_size: float = 55
    twinned: float = 0.6  # the share of parents with lamellae
    bend: float = 1.0  # root mean square, within a parent
    colony_size: float = 28
    by_bain_group: float = 0.0  # the share of colonies that keep to a Bain group, not a packet
    lath_width: float = 4
    scatter: float = 1.0  # a factor on all the children's deviations
    selection: float = 0.2  # the share of laths that copy a neighbour across a parent boundary
    retained: float = 0.05
    lost: float = 0.3  # of the points beside a boundary
    untransformed: float = 0.0  # the share of parents that are plain grains of the child phase


RECIPES = {
    "martensite": Recipe(),
    "bainite": Recipe(by_bain_group=0.7, colony_size=36, lath_width=6, scatter=1.2, bend=1.5,
                      selection=0.5, retained=0.1, lost=0.5),
    "fine": Recipe(parent_size=24, colony_size=15, lath_width=2.5, by_bain_group=0.4, scatter=1.2,
                   selection=0.4),
    "ausformed": Recipe(bend=3.5, by_bain_group=0.5, colony_size=36, scatter=1.2, selection=0.4),
    "dual-phase": Recipe(parent_size=30, colony_size=16, lath_width=3, twinned=0.2,
                         untransformed=0.6),
    "titanium": Recipe(relationship=BURGERS, hexagonal_child=True, twinned=0, lath_width=9,
                       scatter=0.5, bend=0.7, retained=0.02),
}


@dataclass
class Specimen:
    recipe: Recipe
    positions: Array
    phase: Array  # 0 unindexed, 1 child, 2 retained parent
    measured: Rotation
    parent: Array  # of each point, a row of `means`; -1 where nothing transformed
    means: Rotation
    host: Array  # of each point, the same for a parent and its twins

    def without_retained(self) -> "Specimen":
        return replace(self, phase=np.where(self.phase == 2, 0, self.phase))


def misorientation(a: Rotation, b: Rotation, group: Rotation = CUBIC) -> Array:
    cosines = np.abs((a.inv() * b).as_quat() @ group.as_quat().T).max(-1)
    return np.asarray(np.degrees(2 * np.arccos(cosines.clip(0, 1))))


def lay_out(recipe: Recipe) -> Array:
    z, y, x = np.indices(recipe.shape[::-1], float).reshape(3, -1)
    if recipe.hexagonal_grid:
        x, y = x + y % 2 / 2, y * np.sqrt(0.75)
    return np.stack([x, y, z], 1)


def combine(*labels: Array) -> Array:
    """Numbers the distinct combinations, from 0."""
    joint = np.zeros(len(labels[0]), np.int64)
    for label in labels:
        joint = np.unique(joint * (np.ptp(label) + 1) + label, return_inverse=True)[1]
    return joint


def waves(positions: Array, owner: Array, wavelength: float, rng: Random) -> Array:
    """A smooth random field of vectors, of root mean square length 1, for each owner."""
    count, field = owner.max() + 1, np.zeros(positions.shape)
    for _ in range(4):
        wave = rng.normal(0, 2 * np.pi / wavelength / np.sqrt(2), (count, 3))[owner]
        angle = (positions * wave).sum(1) + rng.uniform(0, 2 * np.pi, count)[owner]
        field += np.cos(angle)[:, None] * rng.normal(0, 6 ** -0.5, (count, 3))[owner]
    return field


def cells(positions: Array, size: float, rng: Random) -> Array:
    """Cells of unequal sizes, with wavy walls."""
    extent = np.ptp(positions, axis=0)
    count = int(np.prod(np.maximum(extent / size, 1)) * 1.3) + 1
    centres = np.c_[rng.uniform(0, 1, (count, 3)) * extent, rng.uniform(0, 0.7 * size, count)]
    warp = waves(positions, np.zeros(len(positions), int), size, rng) * size / 20 * (extent > 0)
    return combine(cKDTree(centres).query(np.c_[positions + warp, np.zeros(len(positions))])[1])


def slabs(positions: Array, owner: Array, normals: Array, width: float, rng: Random) -> Array:
    """Each point's place among uneven slabs, which lie across its owner's normal."""
    cuts = np.cumsum(rng.gamma(2, width / 2, int(8 * (positions.max() + 99) / width)))
    depth = (positions * normals[owner]).sum(1)
    shifts = cuts[-1] * rng.uniform(0.3, 0.7, len(normals))
    return np.asarray(np.searchsorted(cuts, depth + shifts[owner]))


def anneal(positions: Array, recipe: Recipe, rng: Random) -> tuple[Array, Array, Rotation]:
    """Each point's host grain and parent, and the parents' orientations."""
    host = cells(positions, recipe.parent_size, rng)
    count = host.max() + 1
    matrix = Rotation.random(count, rng)
    layer = slabs(positions, host, matrix.apply(np.full(3, 3 ** -0.5)), recipe.parent_size / 3, rng)
    is_twin = (layer % 2 == 1) & (rng.random(count) < recipe.twinned)[host]
    means = Rotation.concatenate([matrix, matrix * turn((1, 1, 1), 60)])
    return host, host + count * is_twin, means


def touching(positions: Array) -> Array:
    return np.asarray(cKDTree(positions).query_pairs(1.01, output_type="ndarray"))


def first_of(label: Array) -> Array:
    return np.asarray(np.unique(label, return_index=True)[1])


def pick_variants(positions: Array, parent: Array, means: Rotation, recipe: Recipe,
                  rng: Random) -> tuple[Array, Array]:
    """Each point's lath, and each lath's operator of CUBIC."""
    plane = np.array([1, -1, 0]) / np.sqrt(2) if recipe.hexagonal_child else np.full(3, 3 ** -0.5)
    planes, axes = CUBIC.apply(plane), CUBIC.apply([0, 0, 1])
    same_packet, same_bain = np.abs(planes @ planes.T) > 0.99, np.abs(axes @ axes.T) > 0.99

    colony = combine(parent, cells(positions, recipe.colony_size, rng))
    leader = rng.integers(24, size=colony.max() + 1)
    normals = means[parent[first_of(colony)]].apply(planes[leader])
    block = combine(colony, slabs(positions, colony, normals, 2 * recipe.lath_width, rng))
    lath = combine(block, slabs(positions, colony, normals, recipe.lath_width, rng),
                   cells(positions, 8 * recipe.lath_width, rng))

    def draw(allowed: Array) -> Array:
        return np.asarray((allowed * rng.random(allowed.shape)).argmax(1))

    by_bain = (rng.random(len(leader)) < recipe.by_bain_group)[:, None]
    allowed = np.where(by_bain, same_bain[leader], same_packet[leader])[colony[first_of(block)]]
    allowed |= rng.random((len(allowed), 1)) < (0.4 if recipe.hexagonal_child else 0.08)
    return lath, draw((same_packet & same_bain)[draw(allowed)][block[first_of(lath)]])


def select_at_boundaries(pairs: Array, lath: Array, operator: Array, parents: Rotation,
                         recipe: Recipe, rng: Random) -> None:
    """Laths that grew from a boundary take the variant that is nearest to the lath beyond it."""
    group = HEXAGONAL if recipe.hexagonal_child else CUBIC
    own, other = lath[pairs[first_of(lath[pairs[:, 0]])]].T
    chosen = rng.random(len(own)) < recipe.selection
    own, other = own[chosen], other[chosen]
    if len(own):
        beyond = parents[other] * CUBIC[operator[other]] * recipe.relationship
        operator[own] = np.argmin([misorientation(parents[own] * s * recipe.relationship, beyond,
                                                  group) for s in CUBIC], 0)


def deviations(label: Array, degrees: float, rng: Random) -> Array:
    """For each label, a rotation vector with unequal parts and a long tail."""
    count = label.max() + 1
    spread = degrees * np.array([1.25, 1.0, 0.65]) / np.sqrt(rng.chisquare(6, (count, 1)) / 6)
    return np.asarray(turn((1, 2, 3), 40).apply(rng.normal(0, spread))[label])


def transform(recipe: Recipe, seed: int) -> Specimen:
    rng = np.random.default_rng(seed)
    positions = lay_out(recipe)
    pairs = touching(positions)
    host, parent, means = anneal(positions, recipe, rng)
    lath, operator = pick_variants(positions, parent, means, recipe, rng)
    select_at_boundaries(pairs[parent[pairs[:, 0]] != parent[pairs[:, 1]]], lath, operator,
                         means[parent[first_of(lath)]], recipe, rng)

    bend = recipe.bend * waves(positions, host, 2.5 * recipe.parent_size, rng)
    for axis in range(3):
        bend[:, axis] -= (np.bincount(host, bend[:, axis]) / np.bincount(host))[host]
    local = Rotation.from_rotvec(np.radians(bend)) * means[parent]
    # Part of a lath's error is shared by its whole variant, and part varies along it.
    error = (deviations(combine(parent, operator[lath]), 0.55, rng) + deviations(lath, 0.7, rng)
             + 1.2 * waves(positions, lath, 6 * recipe.lath_width, rng))
    children = (local * CUBIC[operator[lath]] * recipe.relationship
                * Rotation.from_rotvec(np.radians(recipe.scatter * error))).as_quat()

    is_plain = (rng.random(host.max() + 1) < recipe.untransformed)[host]
    children[is_plain] = Rotation.random(host.max() + 1, rng).as_quat()[host[is_plain]]
    island = combine(lath, cells(positions, 5, rng))
    is_kept = (rng.random(island.max() + 1) < recipe.retained)[island] & ~is_plain
    kept = local * Rotation.from_rotvec(np.radians(deviations(island, 0.7 * recipe.scatter, rng)))
    children[is_kept] = kept.as_quat()[is_kept]

    crystal = np.where(is_plain, -2 - host, np.where(is_kept, -1, 24 * parent + operator[lath]))
    beside = np.zeros(len(positions), bool)
    beside[pairs[crystal[pairs[:, 0]] != crystal[pairs[:, 1]], 0]] = True
    noise = rng.normal(0, np.where(beside, 0.6, 0.3)[:, None], positions.shape)
    is_wild = rng.random(len(positions)) < np.where(beside, 0.03, 0.002)
    noise[is_wild] *= 200
    is_lost = rng.random(len(positions)) < np.where(beside, recipe.lost, 0.01)
    measured = Rotation.from_quat(children) * Rotation.from_rotvec(np.radians(noise))
    return Specimen(recipe, positions, np.where(is_lost, 0, 1 + is_kept), measured,
                    np.where(is_plain, -1, parent), means, host)


def ctf_rows(specimen: Specimen) -> Array:
    """In Oxford's crystal frame, with X along a*. A random equivalent hides each variant."""
    recipe, phase = specimen.recipe, specimen.phase
    rng = np.random.default_rng(0)
    parents = specimen.measured * CUBIC[rng.integers(24, size=len(phase))]
    children = (specimen.measured * HEXAGONAL[rng.integers(12, size=len(phase))]
                * turn((0, 0, 1), 30) if recipe.hexagonal_child else parents)
    euler = np.where((phase == 1)[:, None], children.as_euler("ZXZ", degrees=True),
                     parents.as_euler("ZXZ", degrees=True)) % 360 * (phase > 0)[:, None]
    return np.asarray(np.c_[phase, STEP * specimen.positions[:, :2 + (recipe.shape[2] > 1)],
                            8 * (phase > 0), 3 * (phase == 0), euler,
                            np.tile([0.5, 100, 100], (len(phase), 1))])


def ctf_header(recipe: Recipe) -> str:
    phases = (["2.95;2.95;4.68\t90;90;120\tAlpha\t9\t194", "3.3;3.3;3.3\t90;90;90\tBeta\t11\t229"]
              if recipe.hexagonal_child else ["2.87;2.87;2.87\t90;90;90\tFerrite\t11\t229",
                                              "3.6;3.6;3.6\t90;90;90\tAustenite\t11\t225"])
    axes = "XYZ" if recipe.shape[2] > 1 else "XY"
    steps = STEP, STEP * np.sqrt(0.75 if recipe.hexagonal_grid else 1), STEP
    header = ["Channel Text File", "Prj\tsimulated", "JobMode\tGrid",
              *(f"{axis}Cells\t{count}" for axis, count in zip(axes, recipe.shape)),
              *(f"{axis}Step\t{step}" for axis, step in zip(axes, steps)),
              "AcqE1\t0", "AcqE2\t0", "AcqE3\t0", "Euler angles refer to Sample Coordinate system",
              "Phases\t2", *phases,
              "\t".join(["Phase", *axes, "Bands", "Error", "Euler1", "Euler2", "Euler3", "MAD",
                         "BC", "BS"])]
    return "\n".join(header)


def write_ctf(path: Path, specimen: Specimen) -> None:
    np.savetxt(path, ctf_rows(specimen), "%.6g", "\t", header=ctf_header(specimen.recipe),
               comments="")


def write_tiled_ctf(path: Path, tile: Specimen, across: int, rng: Random) -> None:
    """A large map from copies of a square one. Each is turned at random, and so has new parents."""
    side = tile.recipe.shape[0]
    with open(path, "w") as file:
        print(ctf_header(replace(tile.recipe, shape=(across * side, across * side, 1))), file=file)
        for row in range(across):
            copies = [replace(tile, measured=Rotation.random(random_state=rng) * tile.measured,
                              positions=tile.positions + side * np.array([column, row, 0]))
                      for column in range(across)]
            band = np.hstack([ctf_rows(copy).reshape(side, side, -1) for copy in copies])
            for line in band:
                file.write(("%d\t%g\t%g\t%d\t%d\t%g\t%g\t%g\t%g\t%d\t%d\n" * len(line))
                           % tuple(line.ravel().tolist()))
