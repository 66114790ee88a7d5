"""This module defines the settings that only the linear models use."""

from typing import Literal, Self, TypeAlias

from pydantic import model_validator

from weakscat.case.base import InputFile, Spec, refuse
from weakscat.case.coefficient_files import NUMERIC_SUFFIXES
from weakscat.case.shapes import Length, Point

FirstColumn: TypeAlias = Literal[
    "period", "frequency", "deep-water-wavenumber", "wavenumber", "wavelength"
]
_OF_NUMERIC_FILES = ("length_scale", "first_column")


class Linear(Spec):
    """A Linear says where the linear models get their coefficients and their radiation force.

    Parameters
    ----------
    coefficients : str or os.PathLike, optional
        A file of hydrodynamic coefficients from Capytaine, WAMIT, AQWA, Nemoh or HAMS. By default
        the coefficients are computed.
    radiation : {"state-space", "convolution"}, default "state-space"
        How the model ``linear-td`` computes the radiation force.
    length_scale : float, optional
        The length ULEN (m) of WAMIT's numeric files; by default 1.
    moments_about : array_like, shape (bodies, 3), optional
        For each body, the point (m, in world coordinates) to which the file refers its rotations
        and moments. By default it is as the file says, or else the centre of rotation.
    first_column : {"period", "frequency", "deep-water-wavenumber", "wavenumber", "wavelength"}
        What the first column of a .1 and a .3 file holds; a frequency is in rad/s. By default it is
        as the run's .cfg or ControlFile.in says, or else the period.
    axes : {"shape", "world"}, default "shape"
        "shape" takes the file to be for the hulls before the yaw of their ``orientation_deg``, and
        turns it with them. "world" takes it to be for the hulls as the case places them.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    coefficients: InputFile | None = None
    radiation: Literal["state-space", "convolution"] = "state-space"
    length_scale: Length | None = None
    moments_about: tuple[Point, ...] | None = None
    first_column: FirstColumn | None = None
    axes: Literal["shape", "world"] = "shape"

    @model_validator(mode="after")
    def _has_a_file_to_describe(self) -> Self:
        file = self.coefficients
        for key in () if file and file.suffix in NUMERIC_SUFFIXES else _OF_NUMERIC_FILES:
            if self.given(key):
                refuse(key, "is not used, since coefficients is not a WAMIT .1 file. Remove it.")
        for key in () if file else ("moments_about", "axes"):
            if self.given(key):
                refuse(key, "is not used, since coefficients names no file. Remove it.")
        return self
