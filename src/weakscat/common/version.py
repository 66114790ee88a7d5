"""This module finds the version of the installed package."""

from functools import cache
lazy from importlib import metadata


@cache
def package_version() -> str:
    """Return the installed version of weakscat, or "unknown" if it is not installed."""
    try:
        return metadata.version("weakscat")
    except metadata.PackageNotFoundError:  # run from a source tree
        return "unknown"
