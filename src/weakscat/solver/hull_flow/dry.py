"""A dry hull is no boundary of the water. If it dips in, it feels only the undisturbed wave."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from weakscat.bem import NoLayers
from weakscat.common.arrays import Floats
from weakscat.common.records import Sheet
from weakscat.dynamics import BodyState
from weakscat.planning.froude_krylov import FroudeKrylovMesh, Wetting
from weakscat.remeshing import PlacedHull
from weakscat.solver.hull_flow.protocol import Validity
from weakscat.solver.regimes import ReferenceSurface
from weakscat.solver.state import State


class DryFlow(NamedTuple):
    """This is both the `BodyCondition` and the `FlowOnHull` of a hull that has no unknowns."""

    wetting: Wetting
    neumann_data: Floats = np.empty(0)

    @property
    def axes(self) -> Floats:
        return np.eye(6 + self.wetting.body.modes.shape[1])

    @property
    def known_added_mass(self) -> Floats:
        return 0 * self.axes

    @property
    def wetness(self) -> float:
        return self.wetting.wetness()

    def known_load(self, surface_data: Floats) -> Floats:
        return self.wetting.load()

    def load_of_surface_data(self, surface_data: Floats) -> Floats:
        return np.zeros(len(self.axes))

    def neumann_data_rate(self, acceleration: Floats) -> Floats:
        return self.neumann_data

    def load_of_unknowns(self, unknowns: Floats) -> Floats:
        return np.zeros(len(self.axes))

    def pressure(self, surface_data: Floats, unknowns: Floats, acceleration: Floats) -> Sheet:
        return self.wetting.sheet(perturbation=0.0)

    def validity(self, surface_nodes: Floats) -> Validity:
        return Validity(immersed_fraction=self.wetting.immersed_fraction())


@dataclass(frozen=True)
class DryHull:
    """This is a `HullInFlow` that is in the air."""

    fine_mesh: FroudeKrylovMesh
    highest_wave = np.inf

    def layers(self, surface_count: int) -> NoLayers:
        return NoLayers(self.fine_mesh.shape.dofs)

    def place(self, body: BodyState, surface: ReferenceSurface) -> PlacedHull:
        return PlacedHull.without_waterline(body.position)

    def move(self, time: float, placed: PlacedHull, surface_points: Floats, earlier: None) -> None:
        """Return nothing, since the hull has no panels."""

    def placement(self, geometry: None, body: BodyState) -> None:
        """Return nothing, for the same reason."""

    def body_condition(self, time: float, geometry: None, body: BodyState) -> DryFlow:
        return DryFlow(self.fine_mesh.at(time, body))

    def flow(
        self, condition: DryFlow, unknowns: Floats, state: State, surface: ReferenceSurface
    ) -> DryFlow:
        return condition
