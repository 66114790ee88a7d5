"""This package reads hull files, and gives their panels as they are, with all their faults."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from weakscat.hulls.faults import BadHull
from weakscat.hulls.files import groups, libraries, linear_codes
from weakscat.hulls.files.foreign import refuse_if_foreign
from weakscat.hulls.files.panels import MOST_BYTES, Panels

__all__ = ["LINEAR_CODES", "Panels", "check_file", "read_panels"]

LINEAR_CODES = {
    ".gdf": linear_codes.read_wamit,
    ".dat": linear_codes.read_nemoh,
    ".mar": linear_codes.read_nemoh,
    ".pnl": linear_codes.read_hams,
}
_OTHERS = {
    ".stl": libraries.read_stl,
    ".obj": libraries.read_obj,
    ".ply": libraries.read_mesh,
    ".vtk": libraries.read_mesh,
    ".vtu": libraries.read_mesh,
    ".vtp": libraries.read_mesh,
    ".msh": groups.read_msh,
    ".step": libraries.read_step,
    ".stp": libraries.read_step,
}
_HULLS = (*_OTHERS, ".geo", *LINEAR_CODES)


def check_file(path: Path, suffixes: Sequence[str] = _HULLS) -> None:
    """Raise BadHull if a file is missing, unreadable, empty, too large or of no known format."""
    try:
        if not path.exists():
            raise BadHull("does not exist. Check the name; it counts from the case file's folder.")
        if not path.is_file():
            raise BadHull("is a folder or a device. Name a file.")
        with path.open("rb"):
            size = path.stat().st_size
    except BadHull:
        raise
    except (OSError, ValueError) as error:
        raise BadHull(f"cannot be read: {error}.") from None
    if path.suffix.lower() not in suffixes:
        if suffixes is _HULLS:
            refuse_if_foreign(path)
        raise BadHull(f"is of no known format. Its name must end in one of {' '.join(suffixes)}.")
    if not size:
        raise BadHull("is empty. Export it again.")
    if size > MOST_BYTES:
        raise BadHull(f"is over the limit of {MOST_BYTES / 1e6:g} MB. Export it more coarsely.")


def read_panels(path: Path, parameters: Mapping[str, float] | None = None) -> Panels:
    """Read a file's panels in the format that its suffix names.

    ``parameters`` sets the constants of a .geo script.
    """
    check_file(path)
    try:
        if path.suffix.lower() == ".geo":
            return libraries.read_script(path, parameters or {})
        return (LINEAR_CODES | _OTHERS)[path.suffix.lower()](path)
    except BadHull:
        refuse_if_foreign(path)  # many programs share a suffix
        raise
