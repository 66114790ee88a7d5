"""Whatever is done to a file, the result is a solid or a named error."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import weakscat as ws
from tests.hulls.made_up import box, hull_of, prism, write
from validation.cad import write_step
from weakscat.hulls import edges_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

WORDS = [b"", b"0", b"1", b"-1", b"3", b"0.5", b"1e308", b"1e-300", b"nan", b"9" * 30, b"x", b"\n"]
EDITS = st.tuples(
    st.sampled_from(["word", "byte", "cut", "drop line", "repeat line"]),
    st.integers(0, 996).map(lambda k: k * 389 % 997 / 997),
    st.sampled_from(WORDS) | st.binary(max_size=3),
)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def damaged(data, edits):
    for kind, where, new in edits:
        separator = {"word": b" ", "drop line": b"\n", "repeat line": b"\n"}.get(kind)
        parts = data.split(separator) if separator else [bytes([byte]) for byte in data]
        at = int(where * len(parts))
        if kind == "cut":
            del parts[at:]
        else:
            copies = {"drop line": [], "repeat line": 2 * parts[at : at + 1]}
            parts[at : at + 1] = copies.get(kind, [new])
        data = (separator or b"").join(parts)
    return data


def assert_solid_or_refused(path, remesh=False):
    try:
        hull = hull_of(path)
    except ws.CaseError as error:
        assert str(error).count(" ") > 3
        return
    mesh = hull.mesh(np.sqrt(hull.area / 100)) if remesh else hull.file.solid.surface
    assert mesh.volume == pytest.approx(hull.volume)
    assert hull.volume > 0
    assert np.all(np.bincount(edges_of(mesh.triangles)[1].ravel()) % 2 == 0)


@pytest.mark.parametrize(
    ("suffix", "options", "examples"),
    [
        *((suffix, {}, 25) for suffix in ("gdf", "dat", "pnl", "obj", "stl")),
        ("stl", {"binary": True}, 20),
        *((suffix, {"binary": False}, 2) for suffix in ("ply", "vtk", "vtu", "msh")),
    ],
)
def test_damaged_bytes(tmp_path, suffix, options, examples):
    path = write(tmp_path / f"hull.{suffix}", box(), **options)
    clean = path.read_bytes()

    @seeded(examples)
    @given(st.lists(EDITS, min_size=1, max_size=3))
    def check(edits):
        path.write_bytes(damaged(clean, edits))
        assert_solid_or_refused(path)

    check()


@pytest.mark.parametrize("suffix", ["step", "geo"])
@seeded(2)
@given(edits=st.lists(EDITS, min_size=1, max_size=2))
def test_damaged_cad(tmp_path, suffix, edits):
    path = tmp_path / f"hull.{suffix}"
    clean = b'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, -1, 2, 2, 2};\n'
    if suffix == "step":
        clean = write_step(path, 2, 1).read_bytes()
    path.write_bytes(damaged(clean, edits))
    assert_solid_or_refused(path)


@seeded(25)
@given(st.integers(0, 2**32), st.sampled_from([0, 1e-5, 1e-3, 0.1]), st.integers(0, 3))
def test_shuffled_shaken_and_torn_panels(tmp_path, seed, noise, lost):
    random = np.random.default_rng(seed)
    radii, heights = random.uniform(0.5, 2, 3), np.sort(random.uniform(-2, 1, 3))
    faces = prism([0, *radii, 0], [heights[0], *heights, heights[-1]], random.integers(3, 14))
    faces = random.permutation(faces + random.normal(0, noise, faces.shape))[lost:]
    faces[::3] = faces[::3, ::-1]
    assert_solid_or_refused(write(tmp_path / "hull.gdf", faces), remesh=True)
