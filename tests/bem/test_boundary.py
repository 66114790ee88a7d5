"""What Python may hand to the C core. `make sanitize` runs these with every access checked."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest

from weakscat.bem import _kernel
from weakscat.bem._kernel import TILE

every_variant = pytest.mark.parametrize("variant", _kernel.variants())


def for_assembly(**changes):
    corners = np.arange(3, dtype=np.int32)
    fit = {
        "targets": np.zeros((1, 1, 3)),
        "points": np.eye(3),
        "triangles": corners[None],
        "columns": corners,
        "single_layer": np.zeros((1, 3, TILE), dtype=np.float32),
        "double_layer": np.zeros((1, 3, TILE), dtype=np.float32),
        "reaches": (2, 8),
        "variant": "portable",
        "threads": 1,
    }
    return fit | changes


def for_product(**changes):
    fit = {
        "matrix": np.ones((2, 3, TILE), dtype=np.float32),
        "vector": np.ones(3),
        "factor": 1.0,
        "product": np.zeros(TILE + 1),
        "variant": "portable",
        "threads": 1,
    }
    return fit | changes


def spoilt(array):
    """Each way in which an array can differ from the one that the kernel needs."""
    yield array.tolist()
    yield array.astype(np.int64 if array.dtype == np.int32 else np.float16)
    yield array.astype(array.dtype.newbyteorder())
    yield array[None]
    yield array[:0]
    yield np.repeat(array, 2, axis=-1)[..., ::2]
    yield np.frombuffer(bytearray(b"\0" + array.tobytes()), array.dtype, offset=1).reshape(
        array.shape
    )


CALLS = [(_kernel.assemble, for_assembly), (_kernel.multiply, for_product)]
ARRAYS = [
    pytest.param(function, arguments, name, id=name)
    for function, arguments in CALLS
    for name, value in arguments().items()
    if isinstance(value, np.ndarray)
]


@pytest.mark.parametrize(("function", "arguments", "name"), ARRAYS)
def test_an_unfit_array_is_refused_by_name_and_the_others_are_given_back(function, arguments, name):
    fit = arguments()
    function(*fit.values())
    arrays = [value for value in fit.values() if isinstance(value, np.ndarray)]
    references = [*map(sys.getrefcount, arrays)]
    for array in spoilt(fit[name]):
        with pytest.raises((TypeError, ValueError), match=f"^{name} "):
            function(*(fit | {name: array}).values())
    assert [*map(sys.getrefcount, arrays)] == references


LAYER = np.zeros((1, 3, TILE), dtype=np.float32)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"targets": np.zeros((5, 1, 3))}, "four images"),
        ({"targets": np.zeros((1, TILE + 1, 3))}, "single_layer has the wrong extent on axis 0"),
        ({"targets": np.zeros((1, 1, 2))}, "targets has the wrong extent on axis 2"),
        ({"points": np.zeros((4, 3))}, "columns has the wrong extent"),
        ({"triangles": np.int32([[0, 1, 3]])}, "missing point"),
        ({"triangles": np.int32([[0, 1, -(2**31)]])}, "missing point"),
        ({"columns": np.int32([0, -1, 2])}, "missing column"),
        ({"columns": np.int32([0, 1, 3])}, "missing column"),
        ({"double_layer": LAYER[:, :2]}, "double_layer has the wrong extent on axis 1"),
        ({"double_layer": np.broadcast_to(LAYER, LAYER.shape)}, "must be a writable"),
        ({"single_layer": None, "double_layer": None}, "no layer"),
        ({"single_layer": LAYER, "double_layer": LAYER}, "shares memory"),
        ({"single_layer": LAYER, "columns": LAYER.view(np.int32)[0, 2, -3:]}, "shares memory"),
        ({"reaches": (8, 2)}, "reaches"),
        ({"reaches": (np.nan, 8)}, "reaches"),
        ({"variant": "vax"}, "cannot run"),
        ({"threads": 0}, "threads"),
        ({"threads": 10**6}, "threads"),
    ],
)
def test_an_assembly_whose_parts_do_not_fit_is_refused(changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        _kernel.assemble(*for_assembly(**changes).values())


def test_a_product_whose_parts_do_not_fit_is_refused():
    both = np.ones(TILE + 1)
    for changes, message in [
        ({"vector": np.ones(4)}, "matrix has the wrong extent on axis 1"),
        ({"product": np.zeros(2 * TILE + 1)}, "matrix has the wrong extent on axis 0"),
        ({"vector": both[:3], "product": both}, "product shares memory"),
    ]:
        with pytest.raises(ValueError, match=message):
            _kernel.multiply(*for_product(**changes).values())


@every_variant
def test_arrays_of_any_size_with_no_room_to_spare(variant):
    """Random triangles, some with no area. Their sum is that of the same triangles one by one."""
    rng = np.random.default_rng(4)
    for _ in range(25):
        rows, nodes, images = rng.integers(1, 50), rng.integers(3, 30), rng.integers(1, 5)
        triangles = rng.integers(nodes, size=(rng.integers(1, 9), 3), dtype=np.int32)
        parts = for_assembly(
            targets=rng.normal(size=(images, rows, 3)),
            points=rng.normal(size=(nodes, 3)),
            columns=np.arange(nodes, dtype=np.int32),
            reaches=(1e3, 1e3),
            variant=variant,
        )
        layers = []
        for some in (triangles, *triangles[:, None]):
            layers.append(np.full((-(-rows // TILE), nodes, TILE), np.nan, dtype=np.float32))
            changes = {"triangles": some, "single_layer": layers[-1], "double_layer": None}
            _kernel.assemble(*(parts | changes).values())
        np.testing.assert_allclose(layers[0], sum(layers[1:]), atol=1e-5, equal_nan=False)
        vector, product = rng.normal(size=nodes), np.zeros(rows)
        _kernel.multiply(layers[0], vector, 2.0, product, variant, 1)
        expected = 2 * np.einsum("tcr,c->tr", layers[0], vector).ravel()[:rows]
        np.testing.assert_allclose(product, expected, atol=1e-5)


@every_variant
@pytest.mark.parametrize("value", [np.nan, np.inf])
@pytest.mark.parametrize("name", ["targets", "points"])
def test_a_coordinate_that_is_not_finite_spoils_the_result_and_nothing_else(variant, name, value):
    parts = for_assembly(variant=variant)
    parts[name].flat[0] = value
    _kernel.assemble(*parts.values())
    assert not np.isfinite(parts["single_layer"]).all()


@pytest.mark.skipif("WEAKSCAT_SANITIZED" not in os.environ, reason="only for `make sanitize`")
def test_the_kernel_in_use_is_the_sanitized_build():
    library = Path(_kernel.__file__).read_bytes()
    assert b"__asan_report_load" in library
    assert b"__ubsan_handle_" in library
