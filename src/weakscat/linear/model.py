"""This module answers questions about a case by linear theory, in the frequency domain."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from weakscat.case import DOFS, Case, require_case
from weakscat.case.base import refuse
from weakscat.case.dofs import ROTATIONS
from weakscat.common.arrays import Floats
from weakscat.dynamics.forces.drive import Drive
from weakscat.linear import optimum
from weakscat.linear.answers import LOAD, MOTION, TURBINE, energy_flux, in_waves, labelled, of_air
from weakscat.linear.coefficients import Table, array_optimum, haskind_error, kramers_kronig_error
from weakscat.linear.coefficients.choice import checked_frequencies
from weakscat.linear.coefficients.layout import dof_names, further_dofs, own_names, owners_of
from weakscat.linear.coefficients.table import MATRIX
from weakscat.linear.frequency import Forcing, forcing_of, own_response, prescribed, steady_response
from weakscat.linear.joint_optimum import JointOptimum
from weakscat.linear.modes import natural_modes
from weakscat.linear.state_space import StateSpace
from weakscat.linear.system import LinearSystem
from weakscat.linear.turbine_optimum import TurbineOptimum

BY_DOF = ("omega", "dof")


class LinearModel:
    """A LinearModel is a case linearised about rest, and solved in the frequency domain.

    Complex amplitudes have the time factor exp(-i omega t). Where a method takes ``omegas``, each
    is a regular wave by itself, at the case's main heading and with its crest at the origin at
    t = 0. Every frequency must lie between 1e-6 and 1e4 rad/s.

    A generalised mode is a further dof, and so is the mean level of a chamber's water. Where a
    method gives a ``displacement``, it gives those as ``mode_displacement`` and
    ``chamber_elevation`` (m), along mode and chamber.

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
            case's heading. Any modes follow by their names, and then any chambers, as
            "Chamber_0". A chamber's dof is a piston without mass, under which the water may slosh.
            A short-crested sea has its own headings if they are few, or else enough all round.
        """
        wanted = None if omegas is None else checked_frequencies(omegas).tolist()
        pivots = [body.frame.pivot for body in self._system.mechanism.bodies]
        return self._system.coefficients(wanted, for_sea=True).assign_coords(
            body=[body.name for body in self.case.bodies],
            rotation_center=(("body", "space_coordinate"), pivots, {"units": "m"}),
        )

    def matrices(self) -> xr.Dataset:
        """Return the mass, stiffness and damping matrices of the bodies about rest.

        They count weight, buoyancy, take-offs, lines, the members' added mass and the steady loads
        in the joints. They leave out radiation and drag, and the joints' constraints. They count
        the modes and the weight of the chambers' water, and give the air apart.

        Returns
        -------
        xarray.Dataset
            ``mass`` (kg, kg m, kg m^2), ``stiffness`` (N/m, N, N m) and ``damping`` (N s/m, N s,
            N m s) lie along (influenced_dof, radiating_dof), labelled as the coefficients are.
            With chambers, ``swept_volume`` (m^2, m^3) along (chamber, radiating_dof) is the air
            that a unit of each dof drives out, and so the load against it of a unit pressure.
            ``air_compliance`` (m^3/Pa) lies along chamber.
        """
        system, dims = self._system, MATRIX[1:]
        dataset = xr.Dataset(
            {
                "mass": (dims, system.mass, {"units": "kg, kg m, kg m^2"}),
                "stiffness": (dims, system.stiffness, {"units": "N/m, N, N m"}),
                "damping": (dims, system.damping, {"units": "N s/m, N s, N m s"}),
            },
            dict.fromkeys(dims, dof_names(self.case)),
        )
        if system.air.count:
            dataset.coords["chamber"] = system.mechanism.labels["chamber"]
            dataset["swept_volume"] = (
                ("chamber", dims[1]),
                system.air.sweep,
                {"units": "m^2, m^3"},
            )
            dataset["air_compliance"] = ("chamber", system.air.compliances, {"units": "m^3/Pa"})
        return dataset.copy(deep=True)

    def haskind_error(self, coefficients: xr.Dataset | None = None) -> xr.DataArray:
        """Return how far the damping is from what the excitation implies by Haskind's relation.

        Parameters
        ----------
        coefficients : xarray.Dataset, optional
            The coefficients to check, in the layout of `coefficients`. The default is the
            model's own, over the whole band. With chambers that is at 16 even frequencies.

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
        if coefficients is None:
            coefficients = self.coefficients()
            if self._system.air.count:  # the whole band has its peaks of sloshing widened
                ends = coefficients["omega"].values[[0, -1]]
                coefficients = self.coefficients(np.linspace(ends[0], ends[1], 16))
        return haskind_error(coefficients, self.case)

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
            The model, in SI units. It covers the free and prescribed dofs, body by body, and
            then any modes and chambers.

        Raises
        ------
        CaseError
            If no dof is free or prescribed.
        """
        if not self._system.moving.any():
            refuse(("body", 0, "free"), "is empty, so nothing radiates. Free a dof.")
        moving = np.flatnonzero(self._system.moving)
        names = [*DOFS * len(self.case.bodies), *own_names(self.case)[self._system.rigid :]]
        owners = owners_of(self.case)
        dofs = tuple((self.case.bodies[owners[index]].name, names[index]) for index in moving)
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
            joints lies along (omega, joint). The complex ``chamber_pressure`` (Pa) and
            ``chamber_flow`` (m^3/s), and the mean ``chamber_power`` (W), of any chambers lie along
            (omega, chamber). ``mean_power`` counts every take-off.

        Raises
        ------
        CaseError
            If an argument is out of range, or a motion or a turbine is a Python function.
        """
        system, omega, size = self._system, checked_frequencies(omegas), self._amplitude(amplitude)
        imposed = np.zeros((len(omega), len(system.free)), complex)
        for dof, motion, follows_wave in prescribed(self.case):
            imposed[:, dof] += motion * follows_wave
        forcing = Forcing(omega, np.full(len(omega), size, complex), imposed)
        found = steady_response(system, system.hydrodynamics(omega), forcing, together=False)
        return in_waves(
            system,
            omega,
            size,
            found.power,
            displacement=(BY_DOF, found.displacement, MOTION),
            hydrodynamic_force=(BY_DOF, found.hydrodynamic_force, LOAD),
            **of_air(found),
        )

    def spectral_response(self) -> xr.Dataset:
        """Return the response to the case's own sea, without making a time series.

        Drag and turbines are linearised for the whole sea at once. Prescribed motions act too.
        Each component acts at its own heading, and those of one frequency are summed.

        Returns
        -------
        xarray.Dataset
            For each component along omega, it has the complex ``elevation`` (m) at the origin,
            the complex ``displacement`` (m, rad) along (omega, body, dof), and the ``power`` (W).
            For the whole sea, it has the displacement's standard ``deviation`` (m, rad) along
            (body, dof), and the ``mean_power`` (W). Modes and chambers have the variables of
            `response`, and ``mode_deviation`` and ``chamber_deviation`` (m).

        Raises
        ------
        CaseError
            If a motion or a turbine is a Python function.
        """
        forcing = forcing_of(self._system)
        found = own_response(self._system, forcing)
        deviation = np.sqrt(np.sum(np.abs(found.displacement) ** 2, axis=0) / 2)
        return labelled(
            self._system,
            {"omega": ("omega", forcing.omega[forcing.firsts], {"units": "rad/s"})},
            elevation=(("omega",), forcing.summed(forcing.wave), "m"),
            displacement=(BY_DOF, found.displacement, MOTION),
            power=(("omega",), found.power, "W"),
            deviation=(("dof",), deviation, MOTION),
            mean_power=((), found.power.sum(), "W"),
            **of_air(found),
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
        Otherwise modes and chambers count among the free dofs.

        Parameters
        ----------
        omegas : array_like, shape (n,)
            The angular frequencies, in rad/s.
        control : {"reactive", "damping"}, default "reactive"
            With "reactive", any force may be applied: with no drag or limits, that is
            complex-conjugate control. With "damping", the case's springs stay and each free dof
            gets its best linear damper, and each chamber its best linear turbine.
        max_amplitude : mapping of str to float, optional
            Limits on the amplitudes of every body's dofs, in m or degrees, as in
            ``{"heave": 2, "pitch_deg": 10}``. A joint's limit goes by its name, with "_deg" added
            for a hinge. That of a mode, or of a chamber's level, goes by its label. By default
            there are none.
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
            The best ``mode_damping`` lies along (omega, mode), and the best turbine's ``linear``
            (Pa s/m^3) along (omega, chamber).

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
        found = {"displacement": (BY_DOF, motion, MOTION)}
        found |= {"damping": (BY_DOF, dampers[0], "N s/m, N m s")} if dampers else {}
        return in_waves(system, omega, size, np.array(power), **found)

    def optimal_turbine(self, omegas: ArrayLike, amplitude: float | None = None) -> xr.Dataset:
        """Return the turbines that take the most power from each wave, and the best complex loads.

        The bodies respond on their own take-offs and drag, and the air is compressible. Several
        chambers are tuned together. The powers are those of the turbines alone.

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
            The best ``linear`` coefficient (Pa s/m^3) lies along (omega, chamber), and so does the
            ``quadratic`` one (Pa s^2/m^6) that would do the same alone at this ``amplitude`` (m).
            Their ``mean_power`` (W) and ``capture_width`` (m) lie along omega. ``reactive_load``
            (Pa s/m^3) is the best complex ratio of pressure to outflow, which gives the
            ``reactive_mean_power`` and the ``reactive_capture_width``.

        Raises
        ------
        CaseError
            If an argument is out of range, or the case has no chamber.
        """
        system, omega, size = self._system, checked_frequencies(omegas), self._amplitude(amplitude)
        if not system.air.count:
            refuse(("body", 0, "chamber"), "is empty, so there is no turbine to tune. Add one.")
        table, dims = system.hydrodynamics(omega), ("omega", "chamber")
        each = [
            TurbineOptimum(system, table.rows(np.s_[n : n + 1]), size) for n in range(len(omega))
        ]
        linear, flows, power = map(np.array, zip(*(one.real() for one in each), strict=True))
        loads, _, most = map(np.array, zip(*(one.reactive() for one in each), strict=True))
        return in_waves(
            system,
            omega,
            size,
            power,
            linear=(dims, linear, TURBINE),
            quadratic=(dims, 3 * np.pi / 8 * linear / np.abs(flows), "Pa s^2/m^6"),
            reactive_load=(dims, loads, TURBINE),
            reactive_mean_power=(("omega",), most, "W"),
            reactive_capture_width=(("omega",), most / energy_flux(system, omega, size), "m"),
        )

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
            If an argument is not valid, no dof is free, the case has modes or chambers, the
            coefficients come from a file, or
            ``point_absorber`` is set and some body is not free in heave alone.
        """
        return array_optimum(self.case, omegas, headings_deg, point_absorber)

    def natural_modes(self) -> xr.Dataset:
        """Return the undamped modes of the free dofs, each with its own frequency's added mass.

        A dof with no restoring force has no mode. Over a shallow hull, one dof can have several.
        Air acts through its turbine's linear term, so a shut chamber is a spring.

        Returns
        -------
        xarray.Dataset
            ``omega`` (rad/s) and ``damping_ratio`` lie along mode, in order of frequency. The
            ``shape`` (m, rad), whose scale is arbitrary, lies along (mode, body, dof). Its part in
            generalised modes is ``mode_shape``, along (mode, body_mode), and its part in the
            chambers' levels is ``chamber_shape``, along (mode, chamber).
        """
        omega, shapes, ratios = natural_modes(self._system, self._system.hydrodynamics())
        return labelled(
            self._system,
            {},
            omega=(("mode",), omega, "rad/s"),
            shape=(("mode", "dof"), shapes, MOTION),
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
            If an argument is out of range, or a motion or a turbine is a Python function.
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
        by_dof, units = {"displacement": (BY_DOF, motions, MOTION)}, "N s/m, N m s"
        if control == "damping" and not drive.joints:
            by_dof["damping"] = (BY_DOF, dampers @ system.padded(drive.unit_loads), units)
        dataset = in_waves(system, omega, size, powers, **by_dof)
        dataset = dataset.drop_vars(["mode_damping", "linear"], errors="ignore")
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


def _limits(given: Mapping[str, float], case: Case) -> Floats:
    """Return the limits on the N dofs and then on the joints, in m or rad."""
    further = [label for _, _, label in further_dofs(case)]
    in_degrees = [dof in ROTATIONS for dof in DOFS] * len(case.bodies) + [False] * len(further)
    in_degrees += [joint.kind == "hinge" for joint in case.joints]
    names = [*DOFS * len(case.bodies), *further, *(joint.name for joint in case.joints)]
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
