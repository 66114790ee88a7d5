"""This is all that the solver asks of a hull, whether it is submerged, floating or dry.

Each method returns a new value that the next one takes, so nothing is filled in later:

    place           the hull's waterline, for the free surface to follow      twice a step
    move            its geometry, joined to that surface, with its rates      twice a step
    placement       that geometry, as the influence matrices take it          at each assembly
    body_condition  its data for the first problem                            at each stage
    flow            the flow on it, which gives the second problem's data and the loads

Loads and accelerations are on world axes, with moments about the centre of rotation. After those
six entries, they have one for each of the hull's modes.
"""

from typing import Any, NamedTuple, Protocol

from weakscat.bem import HullBoundary
from weakscat.common.arrays import Floats
from weakscat.common.records import Sheet
from weakscat.dynamics import BodyState
from weakscat.remeshing import PlacedHull
from weakscat.solver.regimes import ReferenceSurface
from weakscat.solver.state import State


class Validity(NamedTuple):
    """These say how far one hull stretches the model. A measure of another regime is zero."""

    cover_ratio: float = 0.0  # the perturbed elevation over the cover, the water above the hull
    surface_clearance: float = 0.0  # the cover, where it is least (m)
    cell_ratio: float = 0.0  # the free surface's cell over that clearance
    run_up_ratio: float = 0.0  # the perturbed elevation at the waterline over freeboard or draft
    immersed_fraction: float = 1.0  # of the hull's volume, under the incident surface


class BodyCondition(Protocol):
    """This is the condition that no water crosses a hull, at one stage of a step."""

    @property
    def neumann_data(self) -> Floats:
        """This is the condition in the form that the hull's layers take."""


class FlowOnHull(Protocol):
    """This is the flow about one hull, once the first problem is solved.

    The water's load on the hull is linear in the second problem's unknowns and the acceleration:

        known_load + load_of_unknowns(unknowns) - known_added_mass @ acceleration

    ``surface_data`` (n,) is that problem's Dirichlet data on the free surface, the rate of phi_p.
    """

    @property
    def axes(self) -> Floats:
        """This matrix turns velocities and impulses of the hull's layers to world axes."""

    @property
    def known_added_mass(self) -> Floats:
        """This is the part of the added mass that the unknowns do not carry."""

    @property
    def wetness(self) -> float:
        """This is 1 for a hull in the water, and falls to 0 as it leaves. Drag is scaled by it."""

    def known_load(self, surface_data: Floats) -> Floats:
        """Return all of the water's load that depends on neither unknowns nor acceleration."""

    def load_of_surface_data(self, surface_data: Floats) -> Floats:
        """Return the part of that load that those data give, which is on a waterline's panels."""

    def neumann_data_rate(self, acceleration: Floats) -> Floats:
        """Return the Neumann data of the second problem, for this acceleration of the body."""

    def load_of_unknowns(self, unknowns: Floats) -> Floats:
        """Return the load that the second problem's unknowns on this hull add."""

    def pressure(self, surface_data: Floats, unknowns: Floats, acceleration: Floats) -> Sheet:
        """Return the whole hull with its pressure, for drawing."""

    def validity(self, surface_nodes: Floats) -> Validity:
        """Return the measures of validity, with the free surface's nodes (n, 2) here."""


class HullInFlow(HullBoundary, Protocol):
    """A HullInFlow is one hull in one regime, for as long as one set of meshes is in use.

    What `move` and `body_condition` return is the hull's own affair, and is only handed back.
    """

    @property
    def highest_wave(self) -> float:
        """A perturbed elevation (m) beside the hull that exceeds this spills over or under it."""

    def place(self, body: BodyState, surface: ReferenceSurface) -> PlacedHull:
        """Return where the hull meets the reference surface, for the free surface to follow."""

    def move(self, time: float, placed: PlacedHull, surface_points: Floats, earlier: Any) -> Any:
        """Return the hull's geometry, joined to the free surface's nodes (n, 3).

        ``earlier`` is what the last call returned, or None on new meshes.
        """

    def placement(self, geometry: Any, body: BodyState) -> Any:
        """Return where the hull's panels are, in the form that its layers take."""

    def body_condition(self, time: float, geometry: Any, body: BodyState) -> BodyCondition:
        """Return the condition d(phi_p)/dn = (v - ramp grad phi_i) . n, or sources that meet it."""

    def flow(
        self, condition: Any, unknowns: Floats, state: State, surface: ReferenceSurface
    ) -> FlowOnHull:
        """Return the flow about the hull, given the first problem's unknowns on it."""
