"""This module answers questions about a case by linear theory, in the frequency domain."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from weakscat.case import DOFS, Case, require_case
from weakscat.case.base import refuse
from weakscat.case.dofs import ROTATIONS
from weakscat.common.arrays import Floats
from weakscat.dynamics.forces.drive import Drive
from weakscat.linear import optimum
from weakscat.linear.coefficients import Table, array_optimum, haskind_error, kramers_kronig_error
from weakscat.linear.coefficients.choice import checked_frequencies
from weakscat.linear.coefficients.table import MATRIX, dof_names
from weakscat.linear.frequency import Forcing, forcing_of, prescribed, steady_response
from weakscat.linear.joint_optimum import JointOptimum
from weakscat.linear.modes import natural_modes
from weakscat.linear.state_space import StateSpace
from weakscat.linear.system import LinearSystem
from weakscat.waves import group_velocity

MOTION, LOAD = "m, rad", "N, N m"


class LinearModel:
    """A LinearModel is a case linearised about rest, and solved in the frequency domain.

    Complex amplitudes have the time factor exp(-i omega t). Where a method takes ``omegas``, each
    is a regular wave by itself, with its crest at the origin at t = 0. Every frequency must lie
    between 1e-6 and 1e4 rad/s.

    Parameters
    ----------
    case : Case
        The water, the wave and the bodies. It is kept as the attribute ``case``.

    Raises
    ------
    CaseError
        If the case cannot be run. The methods raise it too, for a bad argument or for
        coefficients that cannot be computed or read.
    """

    def __init__(self, case: Case) -> None:
        require_case(case)
        self.case, self._system = case, LinearSystem(case)

    @property
    def warnings(self) -> list[str]:
        """Return the warnings, as sentences, about the case and the coefficients used so far."""
        return list(self._system.warnings)

    def coefficients(self, omegas: ArrayLike | None = None) -> xr.Dataset:
        """Return the added mass, radiation damping and excitation, in Capytaine's layout.

        Parameters
        ----------
        omegas : array_like, shape (n,), optional
            The angular frequencies, in rad/s. By default they cover the whole band in which the
            bodies radiate, or are those of the case's file of coefficients.

        Returns
        -------
        xarray.Dataset
            ``added_mass`` (kg, kg m, kg m^2) and ``radiation_damping`` (N s/m, N s, N m s) lie
            along (omega, influenced_dof, radiating_dof). The complex ``excitation_force``, per
            metre of wave amplitude (N/m, N), lies along (omega, wave_direction, influenced_dof).
            They cover all six dofs of every body, about its ``rotation_center`` (m), at the
            case's heading.
        """
        wanted = None if omegas is None else checked_frequencies(omegas).tolist()
        pivots = [body.frame.pivot for body in self._system.mechanism.bodies]
        return self._system.coefficients(wanted).assign_coords(
            body=[body.name for body in self.case.bodies],
            rotation_center=(("body", "space_coordinate"), pivots, {"units": "m"}),
        )

    def matrices(self) -> xr.Dataset:
        """Return the mass, stiffness and damping matrices of the bodies about rest.

        They count weight, buoyancy, take-offs, lines, the members' added mass and the steady loads
        in the joints. They leave out radiation and drag, and the joints' constraints.

        Returns
        -------
        xarray.Dataset
            ``mass`` (kg, kg m, kg m^2), ``stiffness`` (N/m, N, N m) and ``damping`` (N s/m, N s,
            N m s) lie along (influenced_dof, radiating_dof), labelled as the coefficients are.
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
        """Return how far the damping is from what the excitation implies by Haskind's relation.

        Parameters
        ----------
        coefficients : xarray.Dataset, optional
            The coefficients to check, in the layout of `coefficients`. The default is the
            model's own, over the whole band.

        Returns
        -------
        xarray.DataArray
            The largest error along ``dof``, as a share of that dof's peak damping. It is NaN for
            a dof that is missing or radiates next to nothing.

        Raises
        ------
        CaseError
            Unless the case is one upright body of revolution, or ``coefficients`` has 8 or more
            headings evenly all round.
        """
        self._require_hulls()
        return haskind_error(
            self.coefficients() if coefficients is None else coefficients, self.case
        )

    def kramers_kronig_error(self) -> xr.DataArray:
        """Return how far the added mass is from what the damping implies, by Kramers-Kronig.

        Returns
        -------
        xarray.DataArray
            The error along ``dof``, as a share of that dof's peak of damping / omega. It is NaN
            for a dof that is missing or radiates next to nothing.

        Raises
        ------
        CaseError
            If the coefficients have too few frequencies, or cover too narrow a band.
        """
        self._require_hulls()
        return kramers_kronig_error(self.coefficients())

    def state_space(self) -> StateSpace:
        """Return a passive state-space model of the radiation among the dofs that move.

        Returns
        -------
        StateSpace
            The model, in SI units. It covers the free and prescribed dofs, body by body.

        Raises
        ------
        CaseError
            If no dof is free or prescribed.
        """
        if not self._system.moving.any():
            refuse(("body", 0, "free"), "is empty, so nothing radiates. Free a dof.")
        moving = np.flatnonzero(self._system.moving)
        dofs = tuple((self.case.bodies[index // 6].name, DOFS[index % 6]) for index in moving)
        return replace(self._system.state_space(moving), dofs=dofs)

    def response(self, omegas: ArrayLike, amplitude: float | None = None) -> xr.Dataset:
        """Return the motions, loads and power in a regular wave at each frequency.

        Prescribed motions with no frequency of their own act too, at the wave's frequency.

        Parameters
        ----------
        omegas : array_like, shape (n,)
            The angular frequencies, in rad/s.
        amplitude : float, optional
            The wave's amplitude, in m. The default is that of the case's wave, or 1 m if it has
            none.

        Returns
        -------
        xarray.Dataset
            The complex ``displacement`` (m, rad) and ``hydrodynamic_force`` (N, N m) lie along
            (omega, body, dof). ``mean_power`` (W) and ``capture_width`` (m) lie along omega.
            ``amplitude`` (m) is the wave's. The complex ``joint_displacement`` (m, rad) of any
            joints lies along (omega, joint).

        Raises
        ------
        CaseError
            If an argument is out of range, or a Python function prescribes a motion.
        """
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
        """Return the response to the case's own sea, without making a time series.

        The drag is linearised for the whole sea at once. Prescribed motions act too.

        Returns
        -------
        xarray.Dataset
            For each component along omega, it has the complex ``elevation`` (m) at the origin,
            the complex ``displacement`` (m, rad) along (omega, body, dof), and the ``power`` (W).
            For the whole sea, it has the displacement's standard ``deviation`` (m, rad) along
            (body, dof), and the ``mean_power`` (W).

        Raises
        ------
        CaseError
            If a Python function prescribes a motion.
        """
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
        """Return the most power that the free dofs, or the joints, can absorb from each wave.

        The case's drag acts, and the other dofs are held. If the case has joints, only the
        coordinates that `Control` would drive take power, and the rest responds freely.

        Parameters
        ----------
        omegas : array_like, shape (n,)
            The angular frequencies, in rad/s.
        control : {"reactive", "damping"}, default "reactive"
            With "reactive", any force may be applied: with no drag or limits, that is
            complex-conjugate control. With "damping", the case's springs stay and each free dof
            gets its best linear damper.
        max_amplitude : mapping of str to float, optional
            Limits on the amplitudes of every body's dofs, in m or degrees, as in
            ``{"heave": 2, "pitch_deg": 10}``. A joint's limit goes by its name, with "_deg" added
            for a hinge. By default there are none.
        amplitude : float, optional
            The wave's amplitude, in m. The default is that of the case's wave, or 1 m if it has
            none.

        Returns
        -------
        xarray.Dataset
            ``mean_power`` (W) and ``capture_width`` (m) lie along omega. The complex
            ``displacement`` (m, rad) lies along (omega, body, dof), and so does the best
            ``damping`` (N s/m, N m s) under that control. ``amplitude`` (m) is the wave's.
            With joints, ``joint_displacement`` and ``joint_damping`` lie along (omega, joint).

        Raises
        ------
        CaseError
            If an argument is not valid, or no dof is free.
        """
        system, omega, size = self._system, checked_frequencies(omegas), self._amplitude(amplitude)
        if control not in ("reactive", "damping"):
            refuse("control", f'must be "reactive" or "damping", not {control!r}.')
        if not system.free.any():
            refuse(("body", 0, "free"), "is empty, so there is nothing to control. Free a dof.")
        limits, table = _limits(max_amplitude or {}, self.case), system.hydrodynamics(omega)
        each = (table.rows(slice(row, row + 1)) for row in range(len(omega)))
        if self.case.joints:
            return self._jointed_optimum(omega, size, each, limits, control)
        best = optimum.reactive if control == "reactive" else optimum.damped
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
        """Return an array's optimal power and its interaction factor, by frequency and heading.

        This is complex-conjugate control of the free dofs, with no drag and no limits, in waves
        of 1 m amplitude.

        Parameters
        ----------
        omegas : sequence of float, shape (n,)
            The angular frequencies, in rad/s.
        headings_deg : sequence of float, shape (h,), optional
            The headings, in degrees. The default is the case's, or 0 if it has no wave.
        point_absorber : bool, default False
            Whether to use the point-absorber approximation, for heave alone: each body feels the
            waves that the others radiate, but not those that they scatter.

        Returns
        -------
        xarray.Dataset
            ``mean_power`` (W), ``capture_width`` (m) and ``interaction_factor`` lie along
            (omega, heading_deg). That factor is q, the power over that of the same bodies each
            alone. The complex ``displacement`` (m, rad) lies along (omega, heading_deg, body, dof).

        Raises
        ------
        CaseError
            If an argument is not valid, no dof is free, the coefficients come from a file, or
            ``point_absorber`` is set and some body is not free in heave alone.
        """
        return array_optimum(self.case, omegas, headings_deg, point_absorber)

    def natural_modes(self) -> xr.Dataset:
        """Return the undamped modes of the free dofs, each with its own frequency's added mass.

        A dof with no restoring force has no mode. Over a shallow hull, one dof can have several.

        Returns
        -------
        xarray.Dataset
            ``omega`` (rad/s) and ``damping_ratio`` lie along mode, in order of frequency. The
            ``shape`` (m, rad), whose scale is arbitrary, lies along (mode, body, dof).
        """
        omega, shapes, ratios = natural_modes(self._system, self._system.hydrodynamics())
        return self._labelled(
            {},
            omega=(("mode",), omega, "rad/s"),
            shape=(("mode", "body", "dof"), shapes, MOTION),
            damping_ratio=(("mode",), ratios, "1"),
        )

    def bandwidth(self, omegas: ArrayLike, amplitude: float | None = None) -> tuple[float, float]:
        """Return the frequencies on either side of the peak at which the mean power halves.

        Parameters
        ----------
        omegas : array_like, shape (n,)
            The angular frequencies at which the power is found, in rad/s. It is interpolated
            linearly between them.
        amplitude : float, optional
            The wave's amplitude, in m. The default is that of the case's wave, or 1 m if it has
            none.

        Returns
        -------
        lower, upper : float
            The half-power frequencies, in rad/s. Each is NaN if it lies beyond ``omegas``.

        Raises
        ------
        CaseError
            If an argument is out of range, or a Python function prescribes a motion.
        """
        omega = np.sort(checked_frequencies(omegas))
        power = self.response(omega, amplitude)["mean_power"].values
        peak, half = int(power.argmax()), power.max() / 2

        def edge(way: slice) -> float:
            below = np.flatnonzero(power[way] < half)
            pair = [below[0], below[0] - 1] if len(below) else []
            return float(np.interp(half, power[way][pair], omega[way][pair])) if pair else np.nan

        return edge(slice(peak, None, -1)), edge(slice(peak, None))

    def _jointed_optimum(
        self, omega: Floats, size: float, tables: Iterable[Table], limits: Floats, control: str
    ) -> xr.Dataset:
        system, drive = self._system, self._system.mechanism.element(Drive)
        drive.require_motion(("joint", 0))
        solve = JointOptimum.reactive if control == "reactive" else JointOptimum.damped
        found = [solve(JointOptimum(system, table, size, limits)) for table in tables]
        motions, powers, dampers = (np.array(part) for part in zip(*found, strict=True))
        by_dof, units = {"displacement": (motions, MOTION)}, "N s/m, N m s"
        if control == "damping" and not drive.joints:
            by_dof["damping"] = (dampers @ drive.unit_loads, units)
        dataset = self._dataset(omega, size, powers, **by_dof)
        if control == "damping" and drive.joints:
            in_joints = dampers @ np.eye(len(self.case.joints))[drive.joints]
            dataset["joint_damping"] = (("omega", "joint"), in_joints, {"units": units})
        return dataset

    def _require_hulls(self) -> None:
        if len(self.case.hulled) < len(self.case.bodies):
            refuse("case", "has dry links, which have no coefficients to check. Leave them out.")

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
        if self.case.joints and "displacement" in variables:
            motion = dataset["displacement"].values.reshape(-1, len(self._system.free))
            strokes = motion @ self._system.linkage.unit_loads.T
            dataset["joint_displacement"] = (("omega", "joint"), strokes, {"units": MOTION})
            dataset.coords["joint"] = [joint.name for joint in self.case.joints]
        return dataset


def _limits(given: Mapping[str, float], case: Case) -> Floats:
    """Return the limits on the 6 B dofs and then on the joints, in m or rad."""
    in_degrees = [dof in ROTATIONS for dof in DOFS] * len(case.bodies)
    in_degrees += [joint.kind == "hinge" for joint in case.joints]
    names = [*DOFS * len(case.bodies), *(joint.name for joint in case.joints)]
    keys = [name + "_deg" * is_angle for name, is_angle in zip(names, in_degrees, strict=True)]
    if not isinstance(given, Mapping):
        refuse("max_amplitude", 'must name its dofs, as in {"heave": 2, "pitch_deg": 10}.')
    for key, value in given.items():
        if key not in keys or not value > 0:
            refuse(
                ("max_amplitude", key),
                f"must be positive, and one of {', '.join(dict.fromkeys(keys))}.",
            )
    return np.array([given.get(key, np.inf) for key in keys]) * np.where(in_degrees, np.pi / 180, 1)
