"""This module holds the loops over nodes and panels, in C.

Each function is a ROUTINE in cext/loops, whose prototype gives its arguments and their shapes.
"""

from typing import Any

def __getattr__(name: str) -> Any: ...
