"""What only the linear models use."""

from typing import Literal

from weakscat.case.base import InputFile, Spec


class Linear(Spec):
    """Where the hydrodynamic coefficients come from, and how `linear-td` takes radiation."""

    coefficients: InputFile | None = None
    radiation: Literal["state-space", "convolution"] = "state-space"
