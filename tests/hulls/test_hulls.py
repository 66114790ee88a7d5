import numpy as np
import pytest

from weakscat.case import Body, Box, Cylinder, Revolved, Sphere
from weakscat.hulls import Hull, edges_of, graded

ANGLES = np.linspace(0, 2 * np.pi, 200, endpoint=False)
CIRCLE = np.column_stack([5 + 2 * np.cos(ANGLES), 2 * np.sin(ANGLES)]).tolist()
SHAPES = {  # shape, volume, height of the centroid, polar inertia per unit mass
    "cylinder": (Cylinder(radius=3, height=2), 18 * np.pi, 0, 4.5),
    "sphere": (Sphere(radius=3), 36 * np.pi, 0, 3.6),
    "box": (Box(size=(2, 4, 6)), 48, 0, 20 / 12),
    "cone": (Revolved(profile=[(0, 4), (3, 0)]), 12 * np.pi, 1, 2.7),
    "tube": (Revolved(profile=[(2, 0), (4, 0), (4, 2), (2, 2), (2, 0)]), 24 * np.pi, 1, 10),
    "torus": (Revolved(profile=[*CIRCLE, CIRCLE[0]]), 40 * np.pi**2, 0, 28),
}


@pytest.mark.parametrize("name", SHAPES)
def test_mass_properties_are_the_textbook_ones(name):
    shape, volume, height, polar = SHAPES[name]
    hull = Hull(Body("a", shape, position=(0, 0, -10)))
    assert hull.volume == pytest.approx(volume, rel=2e-4)
    assert hull.centroid == pytest.approx([0, 0, height], abs=1e-9)
    assert hull.unit_inertia[2, 2] == pytest.approx(polar, rel=2e-4)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("cell", [0.4, 3.0])
def test_meshes_are_closed_and_keep_the_volume_when_graded(name, cell):
    hull = Hull(Body("a", SHAPES[name][0], position=(0, 0, -10), orientation_deg=(10, 20, 30)))
    mesh = graded(hull.mesh(cell), levels=3)
    assert np.all(np.bincount(edges_of(mesh.triangles)[1].ravel()) == 2)
    assert mesh.area_vectors.sum(axis=0) == pytest.approx(0, abs=1e-9)
    assert mesh.volume == pytest.approx(hull.volume)
    assert mesh.areas.min() > 0


def test_grading_halves_the_distance_to_the_edge_at_each_level():
    mesh = Hull(Body("a", Box(size=(4, 4, 4)), position=(0, 0, -10))).mesh(1.0)
    heights = np.unique(graded(mesh, levels=3).points[:, 2])
    assert heights[-3:] == pytest.approx([1.75, 1.875, 2])


def test_a_slender_cylinder_is_graded_only_at_its_ends():
    mesh = Hull(Body("a", Cylinder(radius=0.25, height=30), position=(0, 0, -20))).mesh(0.5)
    added = graded(mesh, levels=2).points[len(mesh.points) :]
    assert np.abs(added[:, 2]).min() > 14.5


def test_hydrostatics_of_a_spherical_cap():
    radius, draft = 3.0, 2.0
    hull = Hull(Body("a", Sphere(radius=radius), position=(0, 0, -10)))
    volume, centroid, waterplane = hull.hydrostatics(np.array([1, 2, radius - draft]), np.eye(3))
    below_centre = 3 * (2 * radius - draft) ** 2 / (4 * (3 * radius - draft))
    assert volume == pytest.approx(np.pi * draft**2 * (radius - draft / 3), rel=1e-3)
    assert centroid == pytest.approx([1, 2, radius - draft - below_centre], abs=2e-3)
    assert waterplane[0, 0] == pytest.approx(np.pi * draft * (2 * radius - draft), rel=2e-3)


def test_orientation_turns_the_shape_about_its_origin_and_moves_the_hinge():
    flap = Body(
        "flap",
        Box(size=(1, 4, 6)),
        position=(0, 0, -10),
        orientation_deg=(0, 90, 0),
        center_of_rotation=(0, 0, -3),
    )
    hull = Hull(flap)
    assert hull.pivot == pytest.approx([-3, 0, -10])
    assert np.ptp(hull.outline.points, axis=0) == pytest.approx([6, 4, 1])
    assert hull.pivot + hull.centroid == pytest.approx([0, 0, -10])
