"""Results of known content, made from formulas by way of the real recorder."""

from types import SimpleNamespace

import numpy as np

import weakscat as ws
from weakscat.case import DOFS
from weakscat.common.records import Channel, Sample, Scene, Sheet
from weakscat.hulls import Hull, hulls_of
from weakscat.results.provenance import with_plan
from weakscat.results.recorder import Recorder
from weakscat.waves import incident_wave

OMEGA = 0.6
PERIOD = 2 * np.pi / OMEGA
WAVE = ws.AiryWave(amplitude=0.5, omega=OMEGA)

BY_DOF = ("displacement", "velocity", "hydrodynamic_force", "pto_force", "pto_power")
BY_BODY = {"power": 0, "cover_ratio": 0.2, "cell_ratio": 1, "surface_clearance": 4.0}
BY_BODY |= {"seabed_clearance": np.inf, "gap_ratio": 0.1, "run_up_ratio": 0}
SCALARS = {"incident_elevation": 0, "perturbed_slope": 0.05}


def buoy(name="buoy", **keys):
    return ws.Body(name, ws.Cylinder(5, 2), position=(0, 0, -5), **keys)


def wave(amplitude, omega=OMEGA, phase=0.0):
    return lambda t: amplitude * np.cos(omega * t - phase)


def by_dof(**signals):
    """Six values from signals named by dof."""
    return lambda t: np.array([signals[dof](t) if dof in signals else 0.0 for dof in DOFS])


def result_of(
    signals, bodies=None, sea=WAVE, run=None, step=PERIOD / 24, until=None, gauges=(), **attrs
):
    """``signals`` maps a variable's name to its function of time; the others are constant."""
    run = run or ws.Run(periods=20)
    case = ws.Case(ws.Water(np.inf), sea, bodies or [buoy()], run, ws.Output(gauges=gauges))
    plan = SimpleNamespace(
        case=case,
        scenario=SimpleNamespace(hulls=hulls_of(case), wave=incident_wave(case.wave, case.water)),
        settings={"time_step": step, "far_cell": np.inf},
        warnings=[],
    )
    labels = {"body": [body.name for body in case.bodies], "dof": DOFS, "tether": ["a", "b"]}
    labels["gauge"] = range(len(gauges))
    labels |= {kind: list(case.labels_of(kind).values()) for kind in ("chamber", "mode")}
    layout = dict.fromkeys(BY_DOF, ("body", "dof")) | dict.fromkeys(BY_BODY, ("body",))
    layout |= dict.fromkeys(SCALARS, ())
    layout |= {name: (name.split("_")[0],) for name in signals if name not in layout}
    steps = round((case.duration if until is None else until) / step)
    recorder = Recorder(labels, steps + 1)
    for time in step * np.arange(steps + 1):
        channels = {}
        for name, dims in layout.items():
            value = signals[name](time) if name in signals else (BY_BODY | SCALARS).get(name, 0)
            value = np.broadcast_to(value, [len(labels[dim]) for dim in dims])
            channels[name] = Channel(dims, value, "m", name)
        recorder.add(Sample(time, channels))
    dataset = with_plan(recorder.tables(), plan, "formula").dataset()
    return ws.Result(dataset.assign_attrs({"status": "finished"} | attrs))


def scene_at(time, hulls=1):
    """A travelling sine over buoys that heave, with a pressure equal to 1000 x."""
    count = 41
    x, y = (grid.ravel() for grid in np.meshgrid(*[np.linspace(-40, 40, count)] * 2))
    corner = np.arange(count * (count - 1)).reshape(count - 1, count)[:, :-1].ravel()
    triangles = np.vstack(
        [corner[:, None] + [0, 1, count + 1], corner[:, None] + [0, count + 1, count]]
    )
    eta = np.cos(0.2 * x - time)
    values = {
        "incident_elevation": eta,
        "perturbed_elevation": 0 * eta,
        "total_elevation": eta,
        "dynamic_pressure": 1e4 * eta,
        "beach": np.clip(np.hypot(x, y) / 20 - 1.5, 0, 1),
    }
    points, faces = Hull(buoy()).mesh(1.0)
    pressures = {"pressure": 1e3 * points[:, 0], "dynamic_pressure": 1e3 * points[:, 0]}
    sheets = [
        Sheet(points + np.array([12 * k, 0, np.sin(time) - 5]), faces, pressures)
        for k in range(hulls)
    ]
    return Scene(time, Sheet(np.column_stack([x, y, eta]), triangles, values), tuple(sheets))
