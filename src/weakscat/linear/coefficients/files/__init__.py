"""This package reads coefficients from the files of Capytaine, WAMIT and Nemoh."""

from weakscat.linear.coefficients.files.reading import from_file

__all__ = ["from_file"]
