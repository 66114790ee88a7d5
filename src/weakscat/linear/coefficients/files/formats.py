"""This module tells which program wrote a file of coefficients, and hands it to its reader.

A format that is known but not read is refused by its name, with what to export instead.
"""

import re
from collections.abc import Callable
from pathlib import Path

from weakscat.case import Case
from weakscat.case.coefficient_files import NUMERIC_SUFFIXES
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.aqwa import read_aqwa
from weakscat.linear.coefficients.files.lines import text_of
from weakscat.linear.coefficients.files.nemoh import read_nemoh
from weakscat.linear.coefficients.files.netcdf import SIGNATURES, read_netcdf
from weakscat.linear.coefficients.files.stored import Stored
from weakscat.linear.coefficients.files.wamit_numeric import read_numeric
from weakscat.linear.coefficients.files.wamit_out import read_out

type Reader = Callable[[Path, Case], Stored]

_WAMIT = "Name the run's .out file, or its .1 file with the .3 beside it."
_AQWA = "Name the run's .AH1 file, which AQWA writes with the option AHD1 (ASCII database)."
_NEMOH = "Name the run's RadiationCoefficients.tec, with ExcitationForce.tec beside it."
_EXPORT = "Export WAMIT's .1 and .3 files from it, or convert it to those with BEMRosetta."
_SOURCE = "Name the file that it was made from: a .out, a .AH1, a .tec or Capytaine's .nc."

#: Each row has a pattern for the whole of a file's name, what such a file is, and the remedy.
_UNREAD = (
    (r".*\.lis", "AQWA's listing (.LIS)", _AQWA),
    (r".*\.(hyd|res|pac|vac|plt|qtf|mqt|aqdb)", "one of AQWA's other databases", _AQWA),
    (r".*\.hst", "WAMIT's hydrostatics, or a HydroStar mesh (.hst)", _WAMIT),
    (r".*\.(pot|frc|cfg|wam|gdf|p2f)", "an input of WAMIT's, with no coefficients", _WAMIT),
    (r".*\.([4-9]|[23](fk|sc)|[56][pv][xyz]?|1[0-2][sd]|mmx)", "another result of WAMIT's", _WAMIT),
    (r".*\.(ss|ssexctn)", "a state-space model for OpenFAST's HydroDyn", _WAMIT),
    (
        r"o(amass|damping|exfor)\d\.txt|controlfile\.in",
        "one of HAMS's own files",
        "Name the .1 file in the run's Output/Wamit_format.",
    ),
    (
        r"(ca|cm|fe|forces|fkforces)\.dat|(irf\w*|(fk|diffraction)force)\.tec|.*\.cal",
        "another of Nemoh's files",
        _NEMOH,
    ),
    (r".*\.(ow[rd]|ya?ml)", "a file of OrcaWave's or OrcaFlex's", _EXPORT),
    (r".*\.rao", "a HydroStar transfer function (.rao)", _EXPORT),
    (r".*\.si[fnu]", "a Sesam results file, from Wadam", _EXPORT),
    (r".*\.hdb(5|\.h5)?", "a hydrodynamic database of Diodore's or FRyDoM's (.hdb)", _EXPORT),
    (r".*\.mat", "a MATLAB file", _SOURCE),
    (r".*\.(xlsx?|ods)", "a spreadsheet", _EXPORT),
)  # fmt: skip
_BY_SUFFIX: dict[str, Reader] = {
    **dict.fromkeys(NUMERIC_SUFFIXES, read_numeric),
    ".tec": read_nemoh,
    ".ah1": read_aqwa,
    ".out": read_out,
}


def read_stored(path: Path, case: Case) -> Stored:
    """Return the coefficients in a file of any format that is read, or raise CaseError."""
    try:
        if not path.is_file():
            raise CaseError(f"is not a file in {path.parent}. Check the name and the folder.")
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise CaseError(f"cannot be read: {error}.") from None
    for pattern, what, remedy in _UNREAD:
        if re.fullmatch(pattern, path.name.lower()):
            raise CaseError(f"is {what}, which is not read. {remedy}")
    if start.startswith(SIGNATURES):
        return read_netcdf(path, case)
    return (_BY_SUFFIX.get(path.suffix.lower()) or _by_contents(path))(path, case)


def _by_contents(path: Path) -> Reader:
    """Return the reader of a file whose name does not show its format."""
    try:
        text = text_of(path)
    except CaseError:
        text = ""
    if "ADDED-MASS" in text and "Length scale" in text:
        return read_out
    if "ADDEDMASS" in text and "GENERAL" in text:
        return read_aqwa
    if re.search(r"\bAQWA\b|^ *JOB +\w+ +LINE", text[:20_000], re.MULTILINE):
        raise CaseError(f"is an AQWA deck or listing, which is not read. {_AQWA}")
    raise CaseError(
        "is not Capytaine's netCDF, WAMIT's .out or .1, AQWA's .AH1, Nemoh's "
        "RadiationCoefficients.tec or HAMS's .1. Name one."
    )
