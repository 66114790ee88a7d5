"""This package holds the force elements, one kind in each module.

A module that defines ``ELEMENT``, a subclass of `ForceElement`, is found without being listed. So
a new element is one file here and its key in the case.
"""

from importlib import import_module
from pkgutil import iter_modules

from weakscat.case import Body, Case
from weakscat.dynamics.forces.element import ForceElement


def element_kinds() -> list[type[ForceElement]]:
    """Return every kind of force element, in the order in which the case lists their keys."""
    modules = [import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__)]
    kinds = [module.ELEMENT for module in modules if hasattr(module, "ELEMENT")]
    keys = [*Body.model_fields, *Case.model_fields]
    return sorted(kinds, key=lambda kind: keys.index(kind.key))
