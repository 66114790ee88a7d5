"""This package reads coefficients from the files of Capytaine, WAMIT, AQWA, Nemoh and HAMS."""

from weakscat.linear.coefficients.files.reading import from_file

__all__ = ["from_file"]
