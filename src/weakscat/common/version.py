"""The version of the installed package."""

from importlib import metadata


def package_version() -> str:
    try:
        return metadata.version("weakscat")
    except metadata.PackageNotFoundError:  # run from a source tree
        return "unknown"
