"""The linear models' coefficients beside the stored tables."""

import numpy as np
import xarray as xr

import weakscat as ws
from validation.linear import body_of
from validation.references import capytaine_arrays as arrays
from validation.references import read_table
from validation.references.shapes import SHAPES
from weakscat.linear.coefficients.table import Table

CYLINDERS = [name for name, shape in SHAPES.items() if shape.kind == "cylinder"]


def wave(heading_deg: float = 0.0) -> ws.AiryWave:
    return ws.AiryWave(amplitude=1.0, omega=1.0, heading_deg=heading_deg)


def case_of(name: str, **keys: object) -> ws.Case:
    return ws.Case(ws.Water(SHAPES[name].depth), wave(), [body_of(name, **keys)])


def table_errors(name: str, dataset: xr.Dataset) -> dict[str, np.ndarray]:
    """At the dataset's frequencies, against each quantity's largest modulus in the table."""
    exact, ours = read_table(name), Table.of(dataset)
    rows = np.abs(exact["omega"] - ours.omega[:, None]).argmin(axis=1)
    parts = {"A": ours.added_mass, "B": ours.damping, "F": ours.excitation}
    return {
        key: np.abs(parts[key[0]][:, *(int(digit) - 1 for digit in key[1:])] - column[rows])
        / np.abs(column).max()
        for key, column in exact.items()
        if key[0] in parts
    }


def array_case(places: tuple[complex, ...], depth: float) -> ws.Case:
    """Of the tabulated floating cylinder, free in heave."""
    one = body_of("floating_cylinder", free=["heave"])
    bodies = [
        one.replace(name=f"float {index}", position=(place.real, place.imag, one.position[2]))
        for index, place in enumerate(np.array(places, complex))
    ]
    return ws.Case(ws.Water(depth), wave(arrays.HEADING_DEG), bodies)


def layout_case(name: str) -> ws.Case:
    return array_case(arrays.LAYOUTS[name].places, arrays.LAYOUTS[name].depth)


def stored_array(name: str, column: str = "value") -> np.ndarray:
    """(frequencies, 1 + motions, loads): the excitation, then A + iB/omega."""
    table = read_table(name)
    size = int(table["load"].max()) + 1
    return table[column].reshape(-1, 1 + size, size)


def stacked(dataset: xr.Dataset) -> np.ndarray:
    """In the same form."""
    table = Table.of(dataset)
    mass = table.added_mass + 1j * table.damping / table.omega[:, None, None]
    return np.concatenate([table.excitation[:, None], mass.swapaxes(1, 2)], axis=1)


def array_errors(found: np.ndarray, exact: np.ndarray) -> dict[str, np.ndarray]:
    """The worst at each frequency, in all dofs but yaw.

    A term is measured against the largest modulus that it has over the frequencies; a coupling,
    against the geometric mean of its two diagonal terms'.
    """
    kept = np.flatnonzero(np.arange(exact.shape[2]) % 6 != 5)
    error, exact = (each[:, [0, *(1 + kept)]][..., kept] for each in (found - exact, exact))
    errors = {"excitation": (np.abs(error[:, 0]) / np.abs(exact[:, 0]).max(axis=0)).max(axis=1)}
    for name, part in ("added mass", np.real), ("damping", np.imag):
        roots = np.sqrt(np.abs(np.einsum("nii->ni", part(exact[:, 1:]))).max(axis=0))
        errors[name] = (np.abs(part(error[:, 1:])) / np.outer(roots, roots)).max(axis=(1, 2))
    return errors
