"""This module finds the bundled hulls and modes, which a case names as "recipe:NAME"."""

from pathlib import Path
from typing import Any

from weakscat.case.problems import nearest, refuse, shown

_PREFIX = "recipe:"


def recipe_paths(suffix: str = ".geo") -> dict[str, Path]:
    """Return the path of each bundled recipe, by name. A hull is ".geo", and a mode ".csv".

    A wheel holds meshing/ inside the package, and a source tree has it at the top.
    """
    package = Path(__file__).parents[1]
    folder = (
        package / "meshing" if (package / "meshing").is_dir() else package.parents[1] / "meshing"
    )
    return {path.stem: path for path in sorted(folder.glob(f"*{suffix}"))}


def recipe_named_by(path: Path) -> str | None:
    """Return "recipe:NAME" if a path is that of a bundled recipe, or else None."""
    return _PREFIX + path.stem if recipe_paths(path.suffix).get(path.stem) == path else None


def recipe_or_path(path: Any, suffix: str = ".geo") -> Any:
    """Return the path of the recipe that "recipe:NAME" names, or any other value unchanged."""
    if not isinstance(path, str) or not path.startswith(_PREFIX):
        return path
    name, paths = path.removeprefix(_PREFIX), recipe_paths(suffix)
    if name not in paths:
        refuse("", f"{shown(name)} is not a bundled recipe. {nearest(name, list(paths))}")
    return paths[name]
