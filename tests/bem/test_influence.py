from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.bem.quadrature import distant_layers, triangle_layers
from weakscat.bem import _kernel
from weakscat.bem.influence import Assembly, Block, Influence, compact_order
from weakscat.bem.operators import Kernel, TiledMatrix
from weakscat.case import Body, Box, Sphere
from weakscat.hulls import Hull, Mesh, graded

every_variant = pytest.mark.parametrize("variant", _kernel.variants())
TRIANGLES = {
    "regular": [(0, 0, 0), (1, 0, 0), (0.4, 0.8, 0)],
    "thin": [(0, 0, 0), (1, 0, 0), (0.3, 0.21, 0)],
    "needle": [(0, 0, 0), (1, 0, 0), (1, 0.002, 0)],
    "cap": [(0, 0, 0), (1, 0, 0), (0.45, 0.003, 0)],
}
PLACES = {  # barycentric weights of the second and third corner, and the height
    "self": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0.3, 0.3, 0), (0.5, 0, 0)],
    "adjacent": [(1, 1, 0), (-1, 0, 0), (0.5, -1, 0), (0, 0, -0.7), (0.5, -0.01, 0.01)],
    "near": [(0.3, 0.3, 1e-3), (0.3, 0.3, -0.05), (0.5, 0, 1e-3), (1.2, 0.4, 0.6)],
    "far": [(3, 1, 2), (-2, 0, -4), (9, 3, 7), (40, 0, 60)],
}


@cache
def single_triangle(shape, place, scale):
    """A tilted triangle away from the origin, its targets and their exact layers."""
    flat = np.array(TRIANGLES[shape], dtype=float)
    targets = np.array(PLACES[place]) @ np.vstack([flat[1:], [0, 0, 1]])
    exact = np.array([triangle_layers(target, flat) for target in targets])
    turn = Rotation.from_rotvec([0.3, -0.8, 0.5]).as_matrix()
    corners, targets = (scale * (x @ turn + [70, -30, 9]) for x in (flat, targets))
    return corners, targets, exact * [[scale], [1]]


def largest_error(kernel, shape, place, scale=1.0):
    """Against the single layer's size, and for the double layer that over the distance."""
    corners, targets, exact = single_triangle(shape, place, scale)
    errors = []
    for target, (single, double) in zip(targets, exact, strict=True):
        influence = Influence(target[None, None], Mesh(corners, np.array([[0, 1, 2]])), kernel)
        distance = np.linalg.norm(target - corners.mean(axis=0))
        errors.append(np.abs(influence.single.dense() - single) / single.sum())
        errors.append(
            np.abs(influence.double.dense() - double) / max(single.sum() / distance, *abs(double))
        )
    return np.max(errors)


@every_variant
@pytest.mark.parametrize("shape", TRIANGLES)
@pytest.mark.parametrize("place", ["self", "adjacent", "near"])
@pytest.mark.parametrize("scale", [1e-3, 1.0, 1e3])
def test_exact_rule_matches_quadrature(variant, shape, place, scale):
    assert largest_error(Kernel(1, variant, reaches=(9, 9)), shape, place, scale) < 2e-5


@every_variant
@pytest.mark.parametrize("shape", TRIANGLES)
@pytest.mark.parametrize("place", PLACES)
def test_default_rules_match_quadrature(variant, shape, place):
    """A lone target is the worst case: the expansions start as close as they ever do."""
    assert largest_error(Kernel(1, variant), shape, place) < 5e-4


def hull_mesh(shape, cell):
    return Hull(Body("a", shape, position=(0, 0, -10))).mesh(cell)


@every_variant
@pytest.mark.parametrize("shape", [Sphere(radius=1), Box(size=(1, 1.5, 1))])
def test_images_and_shared_columns_add_up(variant, shape):
    mesh = hull_mesh(shape, 0.3)
    rng = np.random.default_rng(1)
    directions = Rotation.random(74, rng).apply([1, 0, 0]).reshape(2, 37, 3)
    targets = directions * np.geomspace(1.3, 30, 37)[:, None]
    columns = np.arange(len(mesh.points)) // 2
    fold = np.eye(columns.max() + 1)[columns]
    single, double = sum(distant_layers(image, mesh) for image in targets) @ fold
    influence = Influence(targets, mesh, Kernel(2, variant), columns=columns)
    assert influence.single.dense() == pytest.approx(single, rel=2e-3)
    assert np.abs(influence.double.dense() - double).max() < 1e-3 * np.abs(double).max()


@every_variant
def test_greens_identity_on_a_graded_box(variant):
    """A linear potential is exact on flat triangles: its layers give it inside and 0 outside."""
    points, triangles = mesh = graded(hull_mesh(Box(size=(4, 3, 2)), 0.5), levels=5)
    targets = np.array([[[0.3, 0.2, 0.1], [1.99, 1.4, 0.98], [2.01, 1.5, 1.0], [5, 3, 2]]])
    kernel, gradient = Kernel(variant=variant), np.array([0.5, -1, 0.25])
    apart = Mesh(points[triangles.ravel()], np.arange(triangles.size).reshape(-1, 3))
    faces = Influence(targets, apart, kernel, "single", np.arange(triangles.size) // 3)
    nodes = Influence(targets, mesh, kernel, "double")
    potential = faces.single @ (mesh.normals @ gradient) - nodes.double @ (1 + points @ gradient)
    assert potential == pytest.approx((1 + targets[0] @ gradient) * [1, 1, 0, 0], abs=5e-4)


@every_variant
@pytest.mark.parametrize("shape", [(1, 1), (17, 5), (333, 251)])
def test_product(variant, shape):
    rng = np.random.default_rng(2)
    dense, vector = rng.normal(size=shape), rng.normal(size=shape[1])
    matrix = TiledMatrix.of(dense, Kernel(2, variant))
    assert matrix @ vector == pytest.approx(dense @ vector, abs=2e-5)
    assert matrix.dense() == pytest.approx(dense, rel=1e-6)


def test_an_unmoved_block_is_not_assembled_again():
    mesh = hull_mesh(Sphere(radius=1), 0.5)
    assembly, points = Influence(mesh.points[None], mesh, Kernel()).assembly, mesh.points
    assert sum(assembly.update(points[None], [points])) == 0
    assert sum(assembly.update(points[None] + 1, [points])) > 0
    assert sum(assembly.update(points[None] + 1, [points + 1])) > 0


@every_variant
def test_a_block_of_some_nodes_rows_and_images_is_that_part_of_the_whole(variant):
    mesh, kernel = hull_mesh(Box(size=(1, 1.5, 1)), 0.3), Kernel(2, variant)
    targets = np.random.default_rng(5).normal(size=(3, 70, 3)) + np.array([0, 0, 2])
    nodes = np.arange(len(mesh.points))[::-3]
    layers = [TiledMatrix(21, len(nodes), kernel) for _ in range(2)]
    block = Block(1, slice(1, 3), slice(9, 30), nodes, np.arange(len(nodes)), *layers)
    meshes = [(3, np.array([[0, 1, 2]])), (len(mesh.points), mesh.triangles)]
    Assembly((3, 70), meshes, [block], kernel).update(targets, [np.eye(3), mesh.points])
    whole = Influence(targets[1:, 9:30], mesh, kernel)
    for part, matrix in zip(layers, (whole.single, whole.double), strict=True):
        assert part.dense() == pytest.approx(matrix.dense()[:, nodes], abs=1e-7)


def test_compact_order_makes_square_tiles_of_a_grid():
    grid = np.random.default_rng(3).permutation(np.indices((16, 16)).reshape(2, -1).T)
    assert np.all(np.ptp(grid[compact_order(grid)].reshape(16, 16, 2), axis=1) == 3)
