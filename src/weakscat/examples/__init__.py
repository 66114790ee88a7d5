"""This package holds the bundled case files."""

from pathlib import Path

from weakscat.errors import CaseError
lazy from weakscat.case import Case, load_case


def example_paths() -> dict[str, Path]:
    """Return the path of each bundled case file, by the example's name."""
    return dict(sorted((path.stem, path) for path in Path(__file__).parent.glob("*.toml")))


def example_path(name: str) -> Path:
    """Return the path of one bundled case file, or raise CaseError if there is none."""
    paths = example_paths()
    if name not in paths:
        raise CaseError(f"There is no example {name!r}. Choose from {', '.join(paths)}.")
    return paths[name]


def load_example(name: str) -> Case:
    """Return one of the bundled cases.

    Parameters
    ----------
    name : str
        A name that ``weakscat example`` lists, such as ``"ceto"``.

    Returns
    -------
    Case
        The case, read from its file.

    Raises
    ------
    CaseError
        If there is no such example. The message lists the names.
    """
    return load_case(example_path(name))
