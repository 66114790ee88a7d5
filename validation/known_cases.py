"""Ten cases whose steady answers are known, and to which nothing in the solver was fitted."""

from collections.abc import Iterator

import numpy as np

import weakscat as ws
from validation.linear import PLANAR
from validation.references import RHO, G
from validation.references.axisym_fem import Oracle
from validation.references.revolved_fem import Revolved
from validation.references.sphere_multipole import heave_force

SMALL = 1e-4
"""The waves and strokes of the linear cases are this many metres or radians."""
PERIODS = 8


def _case(shape, height, depth, omega, forced=None, stroke=SMALL, **keys) -> ws.Case:
    """In a small wave or, if a dof is ``forced``, in calm water."""
    if forced:
        size = {"amplitude_deg": np.degrees(stroke)} if forced == "pitch" else {"amplitude": stroke}
        keys["prescribed"] = [ws.Prescribed(forced, omega=omega, **size)]
    keys["free"] = [each.dof for each in keys.get("pto", ())]
    wave = None if forced else ws.AiryWave(amplitude=SMALL, omega=omega)
    body = ws.Body("hull", shape, (0, 0, height), **keys)
    return ws.Case(ws.Water(depth), wave, [body], ws.Run(periods=PERIODS))


CONE = ws.Revolved([[0, -3], [3.5, -1], [3.5, 2], [0, 2]])
STEPPED = ws.Revolved([[0, -9], [5, -9], [5, -6], [3, -6], [3, 3], [0, 3]])
LENS = ws.Revolved([[0, -2], [1.5, -2], [4, 0], [1.5, 1.5], [0, 1.5]])
DISC_PTO = [ws.PTO("surge", 2e5, 1.5e5), ws.PTO("heave", 1e6, 6e5), ws.PTO("pitch", 2e7, 6e6)]
BALL_PTO = [ws.PTO("surge", 2e5, 8e4), ws.PTO("heave", 3e5, 1e5)]
CASES = {
    "Float, free in heave": _case(ws.Cylinder(3, 4), 0, 14, 1.3, pto=[ws.PTO("heave", 0, 4e4)]),
    "Floating sphere, held": _case(ws.Sphere(2.5), 0.5, 12, 1.7),
    "Floating cone, surged": _case(CONE, 0, 9, 1.1, "surge"),
    "Stepped spar, held": _case(STEPPED, 0, 40, 0.9),
    "Float in shallows, pitched": _case(ws.Cylinder(4, 8), -1, 8, 0.7, "pitch"),
    "Submerged disc, free": _case(
        ws.Cylinder(7, 3), -4.5, 22, 0.85, pto=DISC_PTO, inertia=(6e6, 6e6, 1e7)
    ),
    "Submerged sphere, free": _case(ws.Sphere(3), -5, 11, 1.25, pto=BALL_PTO),
    "Submerged lens, held": _case(LENS, -4, 60, 1.5),
    "Small sphere, heaved 0.75 radii": _case(ws.Sphere(2), -4.5, np.inf, 1.6, "heave", 1.5),
    "Large sphere, heaved 0.33 radii": _case(ws.Sphere(6), -10, np.inf, 0.75, "heave", 2.0),
}


def truth(case: ws.Case, fineness: float = 1.0) -> dict[str, complex]:
    """By the names that `check` gives the quantities. Prescribed motions have no error to judge."""
    (body,), omega = case.bodies, 2 * np.pi / case.period
    if np.isfinite(case.water.depth):
        return dict(_linear(case, omega, fineness))
    stroke = body.prescribed[0].amplitude
    forces = heave_force(body.shape.radius, -body.position[2], stroke, omega)
    return {
        f"hull: heave hydrodynamic force, {name} harmonic": force
        for name, force in zip(("first", "second"), forces[1:], strict=False)
    }


def _linear(case: ws.Case, omega: float, fineness: float) -> Iterator[tuple[str, complex]]:
    (body,) = case.bodies
    excitation, added = _coefficients(body, case.water.depth, omega, fineness)
    excitation = excitation * SMALL * bool(case.wave)
    motion = np.array(
        [SMALL * any(m.dof == dof for m in body.prescribed) for dof in PLANAR], complex
    )
    if body.pto:
        free = [PLANAR.index(each.dof) for each in body.pto]
        damping = np.array([each.damping for each in body.pto])
        own = np.array([each.stiffness for each in body.pto]) - 1j * omega * damping
        impedance = np.diag(own) + (_in_still_water(body, omega) - omega**2 * added)[free][:, free]
        motion[free] = np.linalg.solve(impedance, excitation[free])
        yield "mean power", omega**2 / 2 * damping @ np.abs(motion[free]) ** 2
        for index in free:
            yield f"hull: {PLANAR[index]} displacement, first harmonic", motion[index]
    for dof, load in zip(PLANAR, excitation + omega**2 * added @ motion, strict=True):
        yield f"hull: {dof} hydrodynamic force, first harmonic", load


def _in_still_water(body: ws.Body, omega: float) -> np.ndarray:
    """The buoyancy's stiffness less the inertia. What floats here is a cylinder, free in heave."""
    shape = body.shape
    if shape.kind == "sphere":
        volume, waterplane = 4 / 3 * np.pi * shape.radius**3, 0.0
    else:
        area, draft = np.pi * shape.radius**2, shape.height / 2 - body.position[2]
        volume, waterplane = area * min(draft, shape.height), area * (draft < shape.height)
    inertia = [RHO * volume, RHO * volume, body.inertia[1] if body.inertia else np.nan]
    return np.diag([0, RHO * G * waterplane, 0] - omega**2 * np.array(inertia))


def _coefficients(
    body: ws.Body, depth: float, omega: float, fineness: float
) -> tuple[np.ndarray, np.ndarray]:
    """The excitation (3,) and A + iB/omega (3, 3), by finite elements."""
    shape, height = body.shape, body.position[2]
    if shape.kind == "revolved":
        profile = np.array(shape.profile) + np.array([0, height])
        found = Revolved([profile], depth, [height], fineness * 0.6).solve(omega)
        return found["F"], found["A"] + 1j * found["B"] / omega
    half = shape.radius if shape.kind == "sphere" else shape.height / 2
    sizes = shape.radius, height + half, height - half, depth, height, fineness * shape.radius / 8
    found = Oracle(shape.kind, *sizes).solve(omega)
    added = [
        [found.get(f"A{i}{j}", 0) + 1j * found.get(f"B{i}{j}", 0) / omega for j in "135"]
        for i in "135"
    ]
    return np.array([found[f"F{i}"] for i in "135"]), np.array(added)
