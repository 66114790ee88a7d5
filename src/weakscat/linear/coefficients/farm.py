"""This module finds an array's optimal power and its interaction factor (Zhong 2018, chapter 2)."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from scipy.special import j0

from weakscat.case import DOFS, Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats, Mask
from weakscat.hulls import hulls_of
from weakscat.linear.coefficients.choice import check_afloat, checked_frequencies, source_of
from weakscat.linear.coefficients.grid import SILENT
from weakscat.linear.coefficients.layout import further_dofs
from weakscat.linear.coefficients.source import Source
from weakscat.waves import group_velocity, wavenumber


def array_optimum(
    case: Case,
    omegas: Sequence[float],
    headings_deg: Sequence[float] | None = None,
    point_absorber: bool = False,
) -> xr.Dataset:
    """Return the power and motion under complex-conjugate control of the free dofs.

    There are no limits, and the waves have an amplitude of 1 m. ``interaction_factor`` is q, the
    ``mean_power`` over that of the same bodies each alone. With ``point_absorber``, heaving bodies
    feel the waves that the others radiate but not those that they scatter. The heading is by
    default the case's.
    """
    omega, degrees = checked_frequencies(omegas), _checked_headings(case, headings_deg)
    headings = np.radians(degrees)
    free = np.array([[dof in body.free for dof in DOFS] for body in case.bodies])
    if case.joints or len(case.hulled) < len(case.bodies):
        refuse("case", "has joints or dry links, so its bodies cannot be set apart. Use optimum.")
    if any(body.member for body in case.bodies):
        refuse("case", "has members, whose loads this leaves out. Remove them, or use optimum.")
    for index, key, _ in further_dofs(case):
        refuse(
            ("body", index, key), "is left out of an array's optimum. Remove it, or use optimum."
        )
    if not free.any():
        refuse(("body", 0, "free"), "is empty, so there is nothing to control. Free a dof.")
    if point_absorber and np.any(free != (np.arange(6) == 2)):
        refuse("point_absorber", 'is for heave alone. Give every body free = ["heave"].')
    if case.linear.coefficients:
        refuse(("linear", "coefficients"), "cannot say how each body does alone. Remove it.")
    hulls = hulls_of(case)
    check_afloat(case, hulls)
    whole = None if point_absorber else source_of(case, case.bodies, hulls)
    singles = [
        source_of(case, [body], [hull]) for body, hull in zip(case.bodies, hulls, strict=True)
    ]

    rows = []
    for w in omega:
        each = [_loads(one, w, headings, own) for one, own in zip(singles, free, strict=True)]
        alone = sum(
            _optimum(*pair, one.precision)[0] for pair, one in zip(each, singles, strict=True)
        )
        if whole is None:
            power, velocity = _optimum(*_point_absorbers(case, w, each), 1e-10)
        else:
            power, velocity = _optimum(*_loads(whole, w, headings, free.ravel()), whole.precision)
        with np.errstate(invalid="ignore"):
            rows.append((power, power / alone, 1j * velocity / w))
    power, q, free_motion = map(np.array, zip(*rows, strict=True))
    motion = np.zeros((*power.shape, *free.shape), complex)
    motion[..., free] = free_motion
    water, dims = case.water, ("omega", "heading_deg")
    flux = water.density * water.gravity / 2 * group_velocity(omega, water.depth, water.gravity)
    return xr.Dataset(
        {
            "mean_power": (dims, power, {"units": "W"}),
            "capture_width": (dims, power / flux[:, None], {"units": "m"}),
            "interaction_factor": (dims, q, {"units": "1"}),
            "displacement": ((*dims, "body", "dof"), motion, {"units": "m, rad"}),
        },
        {
            "omega": ("omega", omega, {"units": "rad/s"}),
            "heading_deg": ("heading_deg", degrees, {"units": "degree"}),
            "body": [body.name for body in case.bodies],
            "dof": list(DOFS),
        },
    )


def _checked_headings(case: Case, headings_deg: Sequence[float] | None) -> Floats:
    if headings_deg is None:
        return np.array([case.wave.main_heading_deg if case.wave else 0.0])
    headings = np.atleast_1d(np.asarray(headings_deg, dtype=float))
    if headings.ndim > 1 or not len(headings) or not np.isfinite(headings).all():
        refuse("headings_deg", "must be a list of finite angles.")
    return headings


def _loads(source: Source, omega: float, headings: Floats, free: Mask) -> tuple[Floats, Complexes]:
    """Return the free dofs' damping and excitation. A rotation that makes no wave gets neither."""
    radiation, force = source.at_headings(omega, headings)
    strengths = np.diag(radiation.imag) / source.levers**2
    floor = np.tile([0, 0, 0, 1, 1, 1], len(source.sizes)) * SILENT * source.precision
    radiates = strengths > floor * strengths.max()
    damping = omega * radiation.imag * np.outer(radiates, radiates)
    return damping[np.ix_(free, free)], (force * radiates)[:, free]


def _point_absorbers(
    case: Case, omega: float, alone: list[tuple[Floats, Complexes]]
) -> tuple[Floats, Complexes]:
    """Return the damping and excitation of an array in the point-absorber approximation.

    Each body keeps its own excitation, and B_jl = sqrt(B_jj B_ll) J_0(k d_jl).
    """
    k = wavenumber(omega, case.water.depth, case.water.gravity)
    places = np.array([complex(*body.position[:2]) for body in case.bodies])
    roots = np.sqrt([damping[0, 0] for damping, _ in alone])
    damping = np.outer(roots, roots) * j0(k * np.abs(places[:, None] - places))
    return damping, np.hstack([force for _, force in alone])


def _optimum(damping: Floats, force: Complexes, precision: float) -> tuple[Floats, Complexes]:
    """Return the optimal power F* B^-1 F / 8 and velocity B^-1 F / 2, at each heading.

    Combinations of motions that radiate less than the coefficients can tell are not used.
    """
    roots = np.sqrt(np.diag(damping))
    scale = np.divide(1, roots, out=np.zeros_like(roots), where=roots > 0)
    values, vectors = np.linalg.eigh(scale[:, None] * damping * scale)
    shapes = scale[:, None] * vectors[:, values > precision]
    velocity = force @ shapes / values[values > precision] @ shapes.T / 2
    return np.sum(force.conj() * velocity, axis=1).real / 4, velocity
