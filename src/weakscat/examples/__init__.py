"""The bundled case files."""

from pathlib import Path
from typing import TYPE_CHECKING

from weakscat.errors import CaseError

if TYPE_CHECKING:
    from weakscat.case import Case


def example_paths() -> dict[str, Path]:
    """Each example's file, by name."""
    return dict(sorted((path.stem, path) for path in Path(__file__).parent.glob("*.toml")))


def example_path(name: str) -> Path:
    paths = example_paths()
    if name not in paths:
        raise CaseError(f"There is no example {name!r}. Choose from {', '.join(paths)}.")
    return paths[name]


def load_example(name: str) -> "Case":
    """One of the cases that ``weakscat example`` lists."""
    from weakscat.case import load_case

    return load_case(example_path(name))
