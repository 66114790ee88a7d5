"""Small coarse cases, and exact results for a sphere."""

import numpy as np

import weakscat as ws

DENSITY, GRAVITY = 1025.0, 9.81
RADIUS = 2.0
DISPLACED = DENSITY * 4 / 3 * np.pi * RADIUS**3
WAVE = ws.StreamWave(amplitude=0.5, omega=1.0)


def ball(z, x=0.0, name="ball", **keys):
    return ws.Body(name, ws.Sphere(RADIUS), (x, 0, z), **keys)


def case_of(*bodies, depth=np.inf, wave=None, gauges=(), **run):
    usual = {} if "duration" in run else {"periods": 2, "ramp_periods": 1}
    run = ws.Run(**usual | {"resolution": "coarse"} | run)
    return ws.Case(ws.Water(depth), wave, bodies, run, ws.Output(paraview=False, gauges=gauges))


def run(*bodies, **keys):
    return ws.Simulation(case_of(*bodies, **keys), threads=1).run()


def loads(result):
    """(time, body, force or moment, axis)"""
    values = result.dataset["hydrodynamic_force"].values
    return values.reshape(*values.shape[:2], 2, 3)


def mismatch(found, expected):
    """The largest difference, over the largest value expected."""
    return np.abs(np.subtract(found, expected)).max() / np.abs(expected).max()


def shaken(dof, phase_deg=0.0):
    """With no ramp, it starts from rest with an acceleration of -1e-3."""
    size = {"amplitude_deg": np.degrees(1e-3)} if dof == "pitch" else {"amplitude": 1e-3}
    return [ws.Prescribed(dof, omega=1.0, phase_deg=phase_deg, **size)]


def starting_added_mass(*bodies, **keys):
    """The loads (body, 6) for each unit of that acceleration, before there are any waves."""
    simulation = ws.Simulation(case_of(*bodies, ramp_periods=0, **keys), threads=1)
    return simulation.sample.channels["hydrodynamic_force"].value / 1e-3
