"""What Python may hand to the C core. `make sanitize` runs these with every access checked."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csc_array, csr_array

from weakscat.bem import _kernel
from weakscat.bem._kernel import TILE
from weakscat.common import loops

every_variant = pytest.mark.parametrize("variant", _kernel.variants())


def for_assembly(**changes):
    fit = {
        "shape": (1, 1),
        "node_count": 3,
        "triangles": np.arange(3)[None],
        "mesh": 0,
        "images": (0, 1),
        "rows": (0, 1),
        "nodes": np.arange(3),
        "columns": np.arange(3),
        "single_layer": np.zeros((1, 3, TILE), dtype=np.float32),
        "double_layer": np.zeros((1, 3, TILE), dtype=np.float32),
        "targets": np.zeros((1, 1, 3)),
        "points": np.eye(3),
        "reaches": (2, 8),
        "variant": "portable",
        "threads": 1,
    }
    return fit | changes


def assemble(parts):
    shape, count, triangles, *block, targets, points, reaches, variant, threads = parts.values()
    plan = _kernel.plan_assembly(*shape, [(count, triangles)], [tuple(block)])
    return _kernel.assemble(plan, targets, [points], reaches, variant, threads)


def for_product(**changes):
    fit = {
        "sizes": (3, TILE + 1, TILE + 4),
        "kind": "tiled",
        "matrix": np.ones((2, 3, TILE), dtype=np.float32),
        "source": (0, 3),
        "target": (3, TILE + 1),
        "factor": 1.0,
        "gathered": np.arange(3),
        "argument": np.ones(3),
    }
    return fit | changes


def multiply(parts, variant="portable"):
    sizes, *term, argument = parts.values()
    return _kernel.apply(_kernel.plan_operator(*sizes, [[tuple(term)]]), argument, variant, 1)


def awkward(array):
    """The same numbers, in each way in which C cannot use them as they lie."""
    yield array.tolist()
    yield array.astype(np.int16 if array.dtype.kind == "i" else np.float16)
    yield array.astype(array.dtype.newbyteorder())
    yield np.repeat(array, 2, axis=-1)[..., ::2]
    yield np.frombuffer(bytearray(b"\0" + array.tobytes()), array.dtype, offset=1).reshape(
        array.shape
    )


HELD = ("single_layer", "double_layer", "matrix")
ARRAYS = [
    pytest.param(function, arguments, name, id=name)
    for function, arguments in [(assemble, for_assembly), (multiply, for_product)]
    for name, value in arguments().items()
    if isinstance(value, np.ndarray)
]


@pytest.mark.parametrize(("function", "arguments", "name"), ARRAYS)
def test_an_unfit_array_is_refused_by_name_and_the_others_are_given_back(function, arguments, name):
    """An array that is only read is copied if need be. One that is held cannot be."""
    fit = arguments()
    expected = function(fit)
    arrays = [value for value in fit.values() if isinstance(value, np.ndarray)]
    references = [*map(sys.getrefcount, arrays)]
    unfit = [fit[name][None].copy(), fit[name] + 1j, "text"]
    for array in awkward(fit[name]):
        if name in HELD:
            unfit.append(array)
        else:
            assert np.array_equal(function(fit | {name: array}), expected)
    for array in unfit:
        with pytest.raises((TypeError, ValueError), match=f"^{name} "):
            function(fit | {name: array})
    assert [*map(sys.getrefcount, arrays)] == references


LAYER = np.zeros((1, 3, TILE), dtype=np.float32)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shape": (5, 1)}, "four images"),
        ({"shape": (1, 0)}, "must be targets"),
        ({"shape": (1, 17), "rows": (0, 17)}, "single_layer has the wrong extent on axis 0"),
        ({"targets": np.zeros((1, 1, 2))}, "targets has the wrong extent on axis 2"),
        ({"points": np.zeros((4, 3))}, "points has the wrong extent"),
        ({"node_count": -3}, "needs nodes"),
        ({"mesh": 1}, "missing mesh"),
        ({"images": (1, 1)}, "missing image"),
        ({"rows": (-1, 1)}, "missing row"),
        ({"rows": (1, sys.maxsize)}, "missing row"),
        ({"triangles": [[0, 1, 3]]}, "triangles holds an index"),
        ({"triangles": [[0, 1, -(2**63)]]}, "triangles holds an index"),
        ({"triangles": [[0.0, 1.0, 2.0]]}, "triangles must be an array of int64"),
        ({"nodes": [0, 1, 3]}, "nodes holds an index"),
        ({"nodes": [0] * 4, "columns": [0] * 4}, "more nodes than"),
        ({"columns": [0, -1, 2]}, "columns holds an index"),
        ({"columns": [0, 1]}, "columns has the wrong extent"),
        ({"double_layer": LAYER[:, :2]}, "double_layer has the wrong extent on axis 1"),
        ({"double_layer": np.broadcast_to(LAYER, LAYER.shape)}, "must be a writable"),
        ({"single_layer": None, "double_layer": None}, "no layer"),
        ({"reaches": (8, 2)}, "reaches"),
        ({"reaches": (np.nan, 8)}, "reaches"),
        ({"variant": "vax"}, "cannot run"),
        ({"threads": 0}, "threads"),
        ({"threads": 10**6}, "threads"),
    ],
)
def test_an_assembly_whose_parts_do_not_fit_is_refused(changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        assemble(for_assembly(**changes))


def damaged():
    matrix = csr_array(np.ones((TILE + 1, 3)))
    matrix.indices[-1] = 3
    return matrix


SPARSE = {"kind": "sparse", "gathered": None}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"argument": np.ones(4)}, "argument has the wrong extent"),
        ({"sizes": (3, TILE + 5, TILE + 4)}, "must fit in the scratch"),
        ({"target": (4, TILE + 1)}, "beyond the scratch"),
        ({"source": (-1, 3)}, "beyond the scratch"),
        ({"target": (3, TILE)}, "matrix has the wrong extent on axis 0"),
        ({"gathered": [0, 1]}, "matrix has the wrong extent on axis 1"),
        ({"gathered": [0, 1, 3]}, "gathered holds an index"),
        ({"kind": "dense"}, "only a tiled matrix"),
        (SPARSE | {"matrix": csr_array((TILE, 3))}, "matrix has the wrong extent on axis 0"),
        (SPARSE | {"matrix": csc_array((TILE + 1, 3))}, "stored by rows"),
        (SPARSE | {"matrix": damaged()}, "damaged"),
    ],
)
def test_a_product_whose_parts_do_not_fit_is_refused(changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        multiply(for_product(**changes))


def test_gmres_refuses_what_does_not_fit():
    square, oblong = _kernel.plan_operator(2, 2, 2, []), _kernel.plan_operator(2, 1, 2, [])
    assembly, both = _kernel.plan_assembly(1, 1, [], []), np.ones(2)
    for arguments, message in [
        ((square, oblong, np.ones(2), np.ones(2)), "must be square"),
        ((assembly, square, np.ones(2), np.ones(2)), "incorrect name"),
        ((square, square, np.ones(3), np.ones(2)), "right_side has the wrong extent"),
        ((square, square, both, both), "solution shares memory"),
    ]:
        with pytest.raises(ValueError, match=message):
            _kernel.gmres(*arguments, 0.0, 5, "portable", 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((np.eye(3),), "takes 2 arguments"),
        ((np.eye(2), [[0, 1, 1]]), "points has the wrong extent on axis 1"),
        ((np.eye(3), [[0, 1, 3]]), "triangles holds an index"),
        ((np.eye(3), [0, 1, 2]), "triangles needs 2 dimensions"),
        ((None, [[0, 1, 2]]), "points must be an array of float64"),
    ],
)
def test_a_loop_is_held_to_its_prototype(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        loops.fan_angles(*arguments)


@every_variant
def test_arrays_of_any_size_with_no_room_to_spare(variant):
    """Random triangles, some with no area. Their sum is that of the same triangles one by one."""
    rng = np.random.default_rng(4)
    for _ in range(25):
        rows, nodes, images = rng.integers(1, 50), rng.integers(3, 30), rng.integers(1, 5)
        triangles = rng.integers(nodes, size=(rng.integers(1, 40), 3))
        parts = for_assembly(
            shape=(images, rows),
            node_count=nodes,
            images=(0, images),
            rows=(0, rows),
            nodes=np.arange(nodes),
            columns=np.arange(nodes),
            targets=rng.normal(size=(images, rows, 3)),
            points=rng.normal(size=(nodes, 3)),
            reaches=(1e3, 1e3),
            variant=variant,
        )
        layers = []
        for some in (triangles, *triangles[:, None]):
            layers.append(np.full((-(-rows // TILE), nodes, TILE), np.nan, dtype=np.float32))
            assemble(parts | {"triangles": some, "single_layer": layers[-1], "double_layer": None})
        np.testing.assert_allclose(layers[0], sum(layers[1:]), atol=1e-5, equal_nan=False)


@every_variant
@pytest.mark.parametrize("value", [np.nan, np.inf])
@pytest.mark.parametrize("name", ["targets", "points"])
def test_a_coordinate_that_is_not_finite_spoils_the_result_and_nothing_else(variant, name, value):
    parts = for_assembly(variant=variant)
    parts[name].flat[0] = value
    assemble(parts)
    assert not np.isfinite(parts["single_layer"]).all()


@pytest.mark.skipif("WEAKSCAT_SANITIZED" not in os.environ, reason="only for `make sanitize`")
@pytest.mark.parametrize("module", [_kernel, loops])
def test_the_module_in_use_is_the_sanitized_build(module):
    library = Path(module.__file__).read_bytes()
    assert b"__asan_report_load" in library
    assert b"__ubsan_handle_" in library
