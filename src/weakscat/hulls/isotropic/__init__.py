"""This package remeshes any faceted surface evenly, by the method of Botsch and Kobbelt (2004).

Long edges are split, short ones collapsed and diagonals flipped, and the nodes relax over the
original surface. A ridge is a sharp edge or a border, and the nodes on one keep to it. Nothing is
random.
"""

from weakscat.hulls.isotropic.moving import inflated
from weakscat.hulls.isotropic.remesh import remeshed
from weakscat.hulls.isotropic.target import TargetSurface
from weakscat.hulls.isotropic.working_mesh import WorkingMesh

__all__ = ["TargetSurface", "WorkingMesh", "inflated", "remeshed"]
