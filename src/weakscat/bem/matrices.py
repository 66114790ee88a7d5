"""The influence matrices say how the free surface and the hulls act on one another."""

from functools import cached_property

import numpy as np
from scipy.sparse import eye_array

from weakscat.bem.blocks import Blocks
from weakscat.bem.boundary import Boundary, Configuration
from weakscat.bem.far_field import FarField, Interpolation
from weakscat.bem.layers import Given
from weakscat.bem.operators import Kernel, Operator, Term, in_a_row, length, within


class InfluenceMatrices:
    """These are the matrices of a boundary's configuration. Each assembly reuses their storage.

    They are applied through operators, which give terms of the equation A x + B b = 0 at all nodes.
    The boundary data b are the potential on the surface, and then each hull's Neumann data.
    """

    def __init__(self, boundary: Boundary, far_field: FarField, kernel: Kernel) -> None:
        self.boundary, self._kernel, parts = boundary, kernel, dict(enumerate(boundary.parts))
        self._blocks = Blocks(
            {number: part.panels for number, part in parts.items()},
            [number for number, part in parts.items() if any(m.to == "dipoles" for m in part.maps)],
            far_field.groups,
            boundary.mirrors,
            kernel,
        )
        self._far_field, self._interpolation = far_field, Interpolation(far_field, kernel)
        self.body_coupling = np.zeros((boundary.dof_count,) * 2)
        """This matrix, set in place, gives the velocities of `coupled_terms` from the impulses."""
        self._fill()

    def assemble(self, configuration: Configuration) -> None:
        """Compute the matrices. A block whose sources and targets have not moved is kept."""
        self.boundary.move(configuration)
        self._fill()

    @cached_property
    def known_terms(self) -> Operator:
        """This takes the boundary data b to B b."""
        return self._operator("potential", "data")

    @cached_property
    def unknown_terms(self) -> Operator:
        """This takes the unknowns x to A x."""
        return self._operator("unknowns")

    @cached_property
    def all_terms(self) -> Operator:
        """This takes x and then b to A x + B b."""
        return self._operator("unknowns", "potential", "data")

    @cached_property
    def coupled_terms(self) -> Operator:
        """This takes x to A x, and adds the terms of the velocities that x's impulses cause."""
        return self._operator("unknowns", is_coupled=True)

    def _fill(self) -> None:
        targets = self._interpolation.follow(self.boundary.targets)
        self._blocks.assemble(targets, self.boundary.points)

    def _operator(self, *given: Given, is_coupled: bool = False) -> Operator:
        """Return the operator on these vectors: to the densities, and on through the layers."""
        boundary, parts = self.boundary, self.boundary.parts
        data = in_a_row([len(part.data_of_velocity) for part in parts])
        densities = in_a_row([part.panels.column_count for part in parts])
        lengths = {"unknowns": boundary.size, "potential": parts[0].size, "data": data[-1].stop}
        lengths = {name: lengths[name] for name in (*given, *["data"] * is_coupled)}
        lengths |= dict.fromkeys(["impulses", "velocities"], boundary.dof_count)
        lengths |= dict.fromkeys(["sources", "dipoles"], densities[-1].stop)
        lengths |= {"targets": self._far_field.size, "equations": boundary.size}
        whole = dict(zip(lengths, in_a_row(list(lengths.values())), strict=True))
        shares = {"unknowns": boundary.rows, "equations": boundary.rows, "data": data}
        shares |= {"sources": densities, "dipoles": densities}
        shares |= {"impulses": boundary.dofs, "velocities": boundary.dofs}

        def own(name: str, part: int) -> slice:
            return within(whole[name], shares[name][part]) if name in shares else whole[name]

        coupling = [
            [
                Term(part.impulse_weights, own("unknowns", i), own("impulses", i))
                for i, part in enumerate(parts)
                if is_coupled
            ],
            [Term(self.body_coupling, whole["impulses"], whole["velocities"])] * is_coupled,
            [
                Term(part.data_of_velocity, own("velocities", i), own("data", i))
                for i, part in enumerate(parts)
                if is_coupled
            ],
        ]
        maps = [(i, each) for i, part in enumerate(parts) for each in part.maps if each.of in whole]
        local = [
            Term(matrix, own(of, i), within(own(to, i), slice(row, row + matrix.shape[0])), factor)
            for i, (matrix, of, to, factor, row) in maps
        ]
        in_use, targets = {(i, each.to) for i, each in maps}, whole["targets"]
        layers = [
            Term(layer, own(name, part), within(targets, rows), sign, gathered)
            for part, rows, gathered, single, double in self._blocks.stored
            for name, layer, sign in (("sources", single, 1.0), ("dipoles", double, -1.0))
            if layer and (part, name) in in_use
        ]
        handed_down = [
            [Term(weights, within(targets, a), within(targets, b)) for weights, a, b in level]
            for level in self._interpolation.levels
        ]
        at_nodes = eye_array(length(targets), format="csr")[self._far_field.rows_of_nodes]
        argument = slice(0, sum(length(whole[name]) for name in given))
        stages = [
            *coupling,
            local,
            layers,
            *handed_down,
            [Term(at_nodes, targets, whole["equations"])],
        ]
        return Operator(argument, whole["equations"], stages, self._kernel)
