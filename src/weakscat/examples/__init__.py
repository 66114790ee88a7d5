"""The bundled case files."""

from pathlib import Path

from weakscat.errors import CaseError


def example_paths() -> dict[str, Path]:
    """Each example's file, by name."""
    return dict(sorted((path.stem, path) for path in Path(__file__).parent.glob("*.toml")))


def example_path(name: str) -> Path:
    """The file of one example, for `weakscat.load_case`."""
    paths = example_paths()
    if name not in paths:
        raise CaseError(f"There is no example {name!r}. Choose from {', '.join(paths)}.")
    return paths[name]
