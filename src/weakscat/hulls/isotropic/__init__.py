"""Even triangles on any faceted surface, by the method of Botsch and Kobbelt (2004).

Long edges are split, short ones collapsed and diagonals flipped, and the nodes relax over the
original surface. Those on a sharp edge or a border keep to it. Nothing is random.
"""

from weakscat.hulls.isotropic.moving import inflated
from weakscat.hulls.isotropic.remesh import remeshed
from weakscat.hulls.isotropic.target import Target
from weakscat.hulls.isotropic.working_mesh import WorkingMesh

__all__ = ["Target", "WorkingMesh", "inflated", "remeshed"]
