"""The questions that linear theory answers about a case."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from weakscat.case import DOFS, Case, require_case
from weakscat.case.base import refuse
from weakscat.case.dofs import ROTATIONS
from weakscat.common.arrays import Floats
from weakscat.linear import optimum
from weakscat.linear.coefficients import array_optimum, haskind_error, kramers_kronig_error
from weakscat.linear.coefficients.choice import checked_frequencies
from weakscat.linear.coefficients.table import MATRIX, dof_names
from weakscat.linear.frequency import Forcing, forcing_of, prescribed, steady_response
from weakscat.linear.modes import natural_modes
from weakscat.linear.state_space import StateSpace
from weakscat.linear.system import LinearSystem
from weakscat.waves import group_velocity

MOTION, LOAD = "m, rad", "N, N m"


class LinearModel:
    """A case in the frequency domain. Complex amplitudes have the time factor exp(-i omega t).

    Where a method takes ``omegas``, each is a regular wave by itself, with its crest at the origin
    at t = 0. Its ``amplitude`` is by default that of the case's wave, or 1 m if there is none.
    """

    def __init__(self, case: Case) -> None:
        require_case(case)
        self.case, self._system = case, LinearSystem(case)

    @property
    def warnings(self) -> list[str]:
        """About the case, and about the coefficients used so far."""
        return list(self._system.warnings)

    def coefficients(self, omegas: ArrayLike | None = None) -> xr.Dataset:
        """In Capytaine's layout. By default over all frequencies at which the bodies radiate."""
        wanted = None if omegas is None else checked_frequencies(omegas).tolist()
        pivots = [hull.pivot for hull in self._system.hulls]
        return self._system.coefficients(wanted).assign_coords(
            body=[body.name for body in self.case.bodies],
            rotation_center=(("body", "space_coordinate"), pivots, {"units": "m"}),
        )

    def matrices(self) -> xr.Dataset:
        """The ``mass``, ``stiffness`` and ``damping`` about rest, labelled as the coefficients are.

        They count weight, buoyancy, take-offs and tethers, but not radiation or drag.
        """
        system, dims = self._system, MATRIX[1:]
        return xr.Dataset(
            {
                "mass": (dims, system.mass, {"units": "kg, kg m, kg m^2"}),
                "stiffness": (dims, system.stiffness, {"units": "N/m, N, N m"}),
                "damping": (dims, system.damping, {"units": "N s/m, N s, N m s"}),
            },
            dict.fromkeys(dims, dof_names(self.case)),
        ).copy(deep=True)

    def haskind_error(self, coefficients: xr.Dataset | None = None) -> xr.DataArray:
        """For each dof, how far the damping is from what the excitation implies, over its peak."""
        return haskind_error(
            self.coefficients() if coefficients is None else coefficients, self.case
        )

    def kramers_kronig_error(self) -> xr.DataArray:
        """Likewise, how far the added mass is from what the damping implies."""
        return kramers_kronig_error(self.coefficients())

    def state_space(self) -> StateSpace:
        """The passive model of the radiation among the dofs that are free or prescribed."""
        if not self._system.moving.any():
            refuse(("body", 0, "free"), "is empty, so nothing radiates. Free a dof.")
        moving = np.flatnonzero(self._system.moving)
        dofs = tuple((self.case.bodies[index // 6].name, DOFS[index % 6]) for index in moving)
        return replace(self._system.state_space(moving), dofs=dofs)

    def response(self, omegas: ArrayLike, amplitude: float | None = None) -> xr.Dataset:
        """Motions, loads and power. Prescribed motions with no frequency of their own join in."""
        system, omega, size = self._system, checked_frequencies(omegas), self._amplitude(amplitude)
        imposed = np.zeros((len(omega), len(system.free)), complex)
        for dof, motion, follows_wave in prescribed(self.case):
            imposed[:, dof] += motion * follows_wave
        forcing = Forcing(omega, np.full(len(omega), size, complex), imposed)
        found = steady_response(system, system.hydrodynamics(omega), forcing, together=False)
        return self._dataset(
            omega,
            size,
            found.power,
            displacement=(found.displacement, MOTION),
            hydrodynamic_force=(found.hydrodynamic_force, LOAD),
        )

    def spectral_response(self) -> xr.Dataset:
        """To the case's own sea, with drag linearised for all of it, and with no time series."""
        system, forcing = self._system, forcing_of(self._system)
        found = steady_response(system, system.hydrodynamics(forcing.omega), forcing, together=True)
        deviation = np.sqrt(np.sum(np.abs(found.displacement) ** 2, axis=0) / 2)
        return self._labelled(
            {"omega": ("omega", forcing.omega, {"units": "rad/s"})},
            elevation=(("omega",), forcing.wave, "m"),
            displacement=(("omega", "body", "dof"), found.displacement, MOTION),
            power=(("omega",), found.power, "W"),
            deviation=(("body", "dof"), deviation, MOTION),
            mean_power=((), found.power.sum(), "W"),
        )

    def optimum(
        self,
        omegas: ArrayLike,
        control: Literal["reactive", "damping"] = "reactive",
        max_amplitude: Mapping[str, float] | None = None,
        amplitude: float | None = None,
    ) -> xr.Dataset:
        """The most power that the free dofs can absorb, with the case's drag and the rest held.

        ``max_amplitude`` limits dofs of every body, as in ``{"heave": 2, "pitch_deg": 10}``.
        """
        system, omega, size = self._system, checked_frequencies(omegas), self._amplitude(amplitude)
        if control not in ("reactive", "damping"):
            refuse("control", f'must be "reactive" or "damping", not {control!r}.')
        if not system.free.any():
            refuse(("body", 0, "free"), "is empty, so there is nothing to control. Free a dof.")
        best = optimum.reactive if control == "reactive" else optimum.damped
        limits = np.tile(_limits(max_amplitude or {}), len(system.hulls))
        water = system.hydrodynamics(omega)
        each = (water.rows(slice(row, row + 1)) for row in range(len(omega)))
        motion, power, *dampers = zip(
            *(best(system, one, size, limits) for one in each), strict=True
        )
        more = {"damping": (dampers[0], "N s/m, N m s")} if dampers else {}
        return self._dataset(omega, size, np.array(power), displacement=(motion, MOTION), **more)

    def array_optimum(
        self,
        omegas: Sequence[float],
        headings_deg: Sequence[float] | None = None,
        point_absorber: bool = False,
    ) -> xr.Dataset:
        """The most power with no drag and no limits, and the interaction factor, by heading."""
        return array_optimum(self.case, omegas, headings_deg, point_absorber)

    def natural_modes(self) -> xr.Dataset:
        """The undamped modes of the free dofs, each with the added mass of its own frequency."""
        omega, shapes, ratios = natural_modes(self._system, self._system.hydrodynamics())
        return self._labelled(
            {},
            omega=(("mode",), omega, "rad/s"),
            shape=(("mode", "body", "dof"), shapes, MOTION),
            damping_ratio=(("mode",), ratios, "1"),
        )

    def bandwidth(self, omegas: ArrayLike, amplitude: float | None = None) -> tuple[float, float]:
        """The frequencies either side of the peak where power halves; NaN if beyond ``omegas``."""
        omega = np.sort(checked_frequencies(omegas))
        power = self.response(omega, amplitude)["mean_power"].values
        peak, half = int(power.argmax()), power.max() / 2

        def edge(way: slice) -> float:
            below = np.flatnonzero(power[way] < half)
            pair = [below[0], below[0] - 1] if len(below) else []
            return float(np.interp(half, power[way][pair], omega[way][pair])) if pair else np.nan

        return edge(slice(peak, None, -1)), edge(slice(peak, None))

    def _amplitude(self, amplitude: float | None) -> float:
        if amplitude is not None and not 0 < amplitude < np.inf:
            refuse("amplitude", f"must be a positive number of metres, not {amplitude!r}.")
        return amplitude or self._system.wave.amplitude or 1.0

    def _dataset(self, omega: Floats, size: float, power: Floats, **by_dof: Any) -> xr.Dataset:
        water = self.case.water
        speed = group_velocity(omega, water.depth, water.gravity)
        flux = water.density * water.gravity * size**2 / 2 * speed
        return self._labelled(
            {"omega": ("omega", omega, {"units": "rad/s"})},
            mean_power=(("omega",), power, "W"),
            capture_width=(("omega",), power / flux, "m"),
            amplitude=((), size, "m"),
            **{name: (("omega", "body", "dof"), *pair) for name, pair in by_dof.items()},
        )

    def _labelled(self, coords: dict[str, Any], **variables: Any) -> xr.Dataset:
        labels = {dim: self._system.mechanism.labels[dim] for dim in ("body", "dof")}
        dataset = xr.Dataset(coords=coords | labels)
        for name, (dims, values, units) in variables.items():
            if "dof" in dims:
                values = np.reshape(values, (*np.shape(values)[:-1], len(labels["body"]), 6))
            dataset[name] = (dims, values, {"units": units})
        return dataset


def _limits(given: Mapping[str, float]) -> Floats:
    keys: Sequence[str] = [f"{dof}_deg" if dof in ROTATIONS else dof for dof in DOFS]
    if not isinstance(given, Mapping):
        refuse("max_amplitude", 'must name its dofs, as in {"heave": 2, "pitch_deg": 10}.')
    for key, value in given.items():
        if key not in keys or not value > 0:
            refuse(("max_amplitude", key), f"must be positive, and one of {', '.join(keys)}.")
    return np.array([given.get(key, np.inf) for key in keys]) * np.repeat([1, np.pi / 180], 3)
