"""This module finds the files that are read along with a file of coefficients.

A linear code spreads one run over several files. The readers and the fingerprint both learn of
them here, so none is read that a resumed run would not check.
"""

import re
from pathlib import Path
from typing import NamedTuple

from weakscat.case.text import read_text
from weakscat.errors import CaseError

NUMERIC_SUFFIXES = (".1", ".2", ".3")
RADIATION, EXCITATION = "RadiationCoefficients", "ExcitationForce"
MOST_SETTINGS_BYTES = 1_000_000
_HAMS_NAMES = {".1": "AmssDamp.1", ".3": "ExcForce.3"}


class RunFiles(NamedTuple):
    """RunFiles holds the files of one run of WAMIT, HAMS or Nemoh, or None for those not found."""

    radiation: Path | None
    excitation: Path | None
    settings: tuple[Path, ...] = ()  # WAMIT's; a later one overrides an earlier
    control: Path | None = None  # HAMS's ControlFile.in, or Nemoh.cal


def files_read_with(path: Path) -> list[Path]:
    """Return the other files of the run that a file of coefficients belongs to."""
    if path.suffix in NUMERIC_SUFFIXES:
        run = numeric_files(path)
    elif path.suffix.lower() == ".tec":
        run = nemoh_files(path)
    else:
        run = RunFiles(
            path, path, wamit_configuration(path) if path.suffix.lower() == ".out" else ()
        )
    found = run.radiation, run.excitation, *run.settings, run.control
    return [each for each in found if each and each != path]


def numeric_files(path: Path) -> RunFiles:
    """Return the run that a .1, .2 or .3 file of WAMIT's or of HAMS's belongs to."""

    def with_suffix(suffix: str) -> Path | None:
        found = path if path.suffix == suffix else _entry(path.parent, path.stem + suffix)
        is_named_by_hams = path.name.lower() == _HAMS_NAMES.get(path.suffix, "").lower()
        if not found and is_named_by_hams and suffix in _HAMS_NAMES:
            return _entry(path.parent, _HAMS_NAMES[suffix])
        return found

    excitation = path if path.suffix != ".1" else with_suffix(".3") or with_suffix(".2")
    settings = wamit_configuration(path)
    return RunFiles(with_suffix(".1"), excitation, settings, None if settings else _hams(path))


def wamit_configuration(path: Path) -> tuple[Path, ...]:
    """Return config.wam and the run's own .cfg, where they are.

    They lie beside the output or, as WEC-Sim keeps them, in a folder "input..." beside its folder.
    """
    folders = [path.parent]
    if path.parent.name.lower().startswith("output"):
        folders += [_entry(path.parent.parent, f"input{path.parent.name[6:]}") or path.parent]
    for folder in folders:
        own = _listed_settings(folder, path.stem) or _entry(folder, f"{path.stem}.cfg")
        if found := tuple(filter(None, (_entry(folder, "config.wam"), own))):
            return found
    return ()


def nemoh_files(path: Path) -> RunFiles:
    """Return the run that one of Nemoh's results belongs to. They lie a folder below Nemoh.cal."""
    is_excitation = EXCITATION.lower() in path.name.lower()
    own, other = (EXCITATION, RADIATION) if is_excitation else (RADIATION, EXCITATION)
    name = re.sub(own, other, path.name, flags=re.IGNORECASE)
    twin = _entry(path.parent, name if name != path.name else f"{other}.tec")
    control = _entry(path.parent, "Nemoh.cal")
    if control is None and path.parent.name.lower() == "results":
        control = _entry(path.parent.parent, "Nemoh.cal")
    return RunFiles(twin, path, (), control) if is_excitation else RunFiles(path, twin, (), control)


def _hams(path: Path) -> Path | None:
    """Return HAMS's control file: Input/ControlFile.in, for results in Output/Wamit_format."""
    project = path.parent
    for name in "wamit_format", "output":
        project = project.parent if project.name.lower() == name else project
    folders = filter(None, (path.parent, _entry(project, "Input")))
    return next(filter(None, (_entry(folder, "ControlFile.in") for folder in folders)), None)


def _listed_settings(folder: Path, stem: str) -> Path | None:
    """Return the .cfg that fnames.wam lists with the .frc file after which the output is named."""
    listing = _entry(folder, "fnames.wam")
    try:
        lines = read_text(listing, MOST_SETTINGS_BYTES).split("\n") if listing else []
    except CaseError:
        return None
    names = [line.strip().lower() for line in lines]
    own = next((name for name in names if name.endswith(".cfg")), None)
    return _entry(folder, own) if own and f"{stem}.frc".lower() in names else None


def _entry(folder: Path, name: str) -> Path | None:
    """Return the file or folder called ``name``, in upper or lower case, in a folder."""
    try:
        if (folder / name).exists():
            return folder / name
        return min((p for p in folder.iterdir() if p.name.lower() == name.lower()), default=None)
    except OSError, ValueError:
        return None
