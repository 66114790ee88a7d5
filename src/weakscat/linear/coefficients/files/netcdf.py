"""This module reads Capytaine's netCDF files, from any of its versions."""

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import xarray as xr

from weakscat.case import Case
from weakscat.case.problems import shown
from weakscat.common.arrays import Indices
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import Stored, blank, check_bodies, check_size
from weakscat.linear.coefficients.layout import further_dofs, own_names, owners_of
from weakscat.linear.coefficients.table import MATRIX, VECTOR

SIGNATURES = (b"CDF", b"\x89HDF")
_MATRICES = ["added_mass", "radiation_damping"]

Label = tuple[str, str]
"""A dof is labelled by the name of its body, and by its own in lower case."""


def read_netcdf(path: Path, case: Case) -> Stored:
    """Return the coefficients in a netCDF file of Capytaine's, or raise CaseError."""
    try:
        with xr.open_dataset(
            path, engine="netcdf4", decode_times=False, decode_timedelta=False
        ) as dataset:
            if path.suffix.lower() in (".h5", ".hdf5") and "added_mass" not in dataset:
                raise CaseError(
                    "is HDF5 with no added_mass, as WEC-Sim's BEMIO writes, which is not read. "
                    "Name the file that it was made from: a .out, a .AH1, a .tec or a .nc."
                )
            if lacking := {*_MATRICES, *MATRIX} - set(dataset.variables):
                raise CaseError(f"has no {min(lacking)}. Save the whole of Capytaine's dataset.")
            return _stored(_one_setting(dataset, case), case)
    except CaseError:
        raise
    except (OSError, RuntimeError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise CaseError(f"is damaged, or is not Capytaine's ({error}). Export it again.") from None


def _one_setting(dataset: xr.Dataset, case: Case) -> xr.Dataset:
    """Return the dataset along omega, for the water in it that is most like the case's."""
    water = case.water
    wanted = {"water_depth": water.depth, "rho": water.density, "g": water.gravity}
    for name, value in (wanted | {"forward_speed": 0.0}).items():
        if name in dataset.dims:
            distances = np.abs(np.arctan(dataset[name].values) - np.arctan(value))
            dataset = dataset.isel({name: distances.argmin()})
    if float(dataset.get("forward_speed", 0.0)):
        raise CaseError("is for a body with forward speed. Compute it again with none.")
    if "omega" not in dataset.dims:
        dataset = dataset.swap_dims({dataset["omega"].dims[0]: "omega"})
    check_size(sum(dataset[name].size for name in dataset.data_vars if "force" in str(name)))
    check_size(dataset["added_mass"].size)
    return dataset


def _stored(dataset: xr.Dataset, case: Case) -> Stored:
    force = _excitation(dataset)
    headings = np.zeros(0) if force is None else force["wave_direction"].values
    stored = blank("Capytaine", dataset["omega"].values.astype(float), headings, case)
    known = [name.lower() for name in own_names(case)]
    loads, motions = ([_split(name, known) for name in dataset[dim].values] for dim in MATRIX[1:])
    in_file = list(dict.fromkeys(body for body, dof in loads + motions if dof in known))
    check_bodies(len(in_file), len(case.bodies))
    names = [body.name for body in case.bodies]
    if not set(in_file) <= set(names):
        if len(names) > 1:
            stored.warnings.append(
                "The file of coefficients names its bodies otherwise than the case, so they are "
                "matched in order."
            )
        names = in_file

    pairs = enumerate(zip(owners_of(case), known, strict=True))
    numbers = {(names[index], dof): number for number, (index, dof) in pairs if index < len(names)}
    _check_modes(dataset[MATRIX[2]].values, motions, numbers, case, stored.warnings)
    (rows, i), (columns, j) = _places(loads, numbers), _places(motions, numbers)
    for matrix, name in zip((stored.added_mass, stored.damping), _MATRICES, strict=True):
        matrix[:, i[:, None], j] = (
            dataset[name].transpose(*MATRIX).values[:, rows[:, None], columns]
        )
    if force is not None:
        stored.excitation[..., i] = force.transpose(*VECTOR).values[..., rows]
    stored.density, stored.gravity, stored.depth = (
        float(dataset[name]) if name in dataset else None for name in ("rho", "g", "water_depth")
    )
    if "rotation_center" in dataset and dataset["rotation_center"].size == 3 * len(in_file):
        centres = dataset["rotation_center"].transpose(
            ..., "space_coordinate", missing_dims="ignore"
        )
        stored.centres = np.full((len(case.bodies), 3), np.nan)
        stored.centres[[names.index(body) for body in in_file]] = centres.values.reshape(-1, 3)
    if {"source", "warnings"} <= dataset.attrs.keys():  # weakscat's own, which are on world axes
        stored.hull_yaws = np.full(len(case.bodies), np.nan)
        yaws = np.array(json.loads(dataset.attrs.get("yaw_deg", "[]")), float)
        if yaws.shape == (len(in_file),) and np.isfinite(yaws).all():
            stored.hull_yaws[[names.index(body) for body in in_file]] = np.radians(yaws)
    return stored


def _excitation(dataset: xr.Dataset) -> xr.DataArray | None:
    if "excitation_force" in dataset:
        force = dataset["excitation_force"]
    elif "diffraction_force" in dataset and "Froude_Krylov_force" in dataset:
        force = dataset["diffraction_force"] + dataset["Froude_Krylov_force"]
    else:
        return None
    if "complex" in force.dims:
        force = force.sel(complex="re", drop=True) + 1j * force.sel(complex="im", drop=True)
    elif force.dtype.names:
        real, imaginary = (force.values[part] for part in force.dtype.names)
        force = force.copy(data=real + 1j * imaginary)
    return force if "wave_direction" in force.dims else force.expand_dims("wave_direction")


def _text(name: str | bytes) -> str:
    return name.decode() if isinstance(name, bytes) else str(name)


def _split(name: str | bytes, known: list[str]) -> Label:
    """Return a dof's label. The ``known`` names of modes may have two underscores of their own."""
    whole = _text(name)
    for dof in sorted(known, key=len, reverse=True):
        if f"__{whole}".lower().endswith(f"__{dof}"):
            return whole[: -len(dof)].removesuffix("__"), dof
    body, _, dof = whole.rpartition("__")
    return body, dof.lower()


def _check_modes(
    names: np.ndarray,
    labels: list[Label],
    numbers: Mapping[Label, int],
    case: Case,
    warnings: list[str],
) -> None:
    """Warn of the file's dofs that the case lacks, or refuse if they may be its misnamed modes."""
    spare = [
        shown(_text(name))
        for name, label in zip(names, labels, strict=True)
        if label not in numbers
    ]
    found, first = {numbers.get(label) for label in labels}, 6 * len(case.bodies)
    for number, (_, key, label) in enumerate(further_dofs(case), first):
        if spare and key == "mode" and number not in found:
            raise CaseError(
                f"has no dof for the mode {shown(label)}, but has {', '.join(spare)}. Give the "
                "mode the name that it has in the file."
            )
    if spare:
        warnings.append(
            f"The file of coefficients has {', '.join(spare)}, which the case lacks and so holds "
            "still. To free one, give its body a mode of that name, or the chamber."
        )


def _places(labels: list[Label], numbers: Mapping[Label, int]) -> tuple[Indices, Indices]:
    """Return the indices of the case's dofs in the file, and those in the case."""
    found = [(place, numbers[label]) for place, label in enumerate(labels) if label in numbers]
    if not found:
        raise CaseError("has no dof named Surge, Sway, Heave, Roll, Pitch or Yaw. Rename them.")
    return np.array(found)[:, 0], np.array(found)[:, 1]
