"""Fields that are carried to a new mesh."""

import numpy as np

from tests.remeshing.layouts import layout_of
from weakscat.remeshing import SurfaceFields, SurfaceMesh

OLD, NEW = (SurfaceMesh(layout_of([(x, 7)]), np.array([[x, 7.0]]), False) for x in (3, 4))


def test_a_bounded_spline_does_not_ring_at_a_jump_and_spares_a_smooth_field():
    nodes, points = OLD.flat.points[:, :2], NEW.flat.points[:, :2]
    jumps = nodes[:, 0] > np.arange(1, 6)[:, None]
    fields = SurfaceFields.of(OLD, nodes, np.vstack([jumps, np.cos(nodes[:, 0] / 9)]))
    (*jump, smooth), (*ringing, unbounded) = fields.at(points, bounded=True), fields.at(points)
    assert np.max(jump) <= 1.1 < np.max(ringing)
    assert np.array_equal(smooth[NEW.beach == 0], unbounded[NEW.beach == 0])
