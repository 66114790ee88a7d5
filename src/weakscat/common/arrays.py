"""These are names for the kinds of array that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

type Floats = NDArray[np.floating[Any]]
type Complexes = NDArray[np.complexfloating[Any, Any]]
type Indices = NDArray[np.integer[Any]]
type Mask = NDArray[np.bool_]
