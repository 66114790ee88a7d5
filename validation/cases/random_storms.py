"""Fifty random devices in storms.

Each is drawn from its own seed: one of eight shapes, 2 to 20 m in size; afloat at any draft, or
submerged under any cover; of any mass that its springs can hold; with one, three or six freedoms
and a take-off in heave; in a JONSWAP sea whose Hs is from 0.2 to 1 times the hull's size. Each runs
for four peak periods, of which the first is the ramp. That is short: the case tries many kinds of
event, and the two storms above try long runs. A run may stop only for a collision.

The record was put together from one process for each seed. Seeds 17 to 25 were run without the
present treatment of a waterline at [sharp edges](storms.md#method).
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.references import RHO, G
from validation.study import Check
from weakscat.case import DOFS
from weakscat.hulls import Hull

SOURCE = "Every run must finish"
COUNT, COLLISIONS = 50, ("reaches the seabed", "reaches another hull", " meet.")
FREEDOMS = (["heave"], ["heave"], ["surge", "heave", "pitch"], ["surge", "heave", "pitch"], DOFS)


def shape_of(random: np.random.Generator, size: float) -> tuple[str, dict[str, object]]:
    r, h = size / 2, size / 2 * random.uniform(0.3, 1.2)

    def revolved(*profile: tuple[float, float]) -> dict[str, object]:
        return {"shape": ws.Revolved([[r * a, h * b] for a, b in profile])}

    shapes = {
        "sphere": {"shape": ws.Sphere(r)},
        "cylinder": {"shape": ws.Cylinder(r, 2 * h)},
        "box": {"shape": ws.Box((size, size * random.uniform(0.5, 1), 2 * h))},
        "cone": revolved((0, -1), (1, 1), (0, 1)),
        "chined buoy": revolved((0, -1), (1, 0), (1, 1), (0, 1)),
        "ring": revolved((0.4, -1), (1, -1), (1, 1), (0.4, 1), (0.4, -1)),
        "bottle": revolved((0, -1), (1, -1), (1, 0), (0.5, 0), (0.5, 1), (0, 1)),
        "log": {"shape": ws.Cylinder(r / 2, size), "orientation_deg": (90, 0, 0)},
    }
    name = random.choice(list(shapes))
    return str(name), shapes[name]


def random_case(seed: int, **run: object) -> ws.Case:
    random = np.random.default_rng([14, seed])
    size = 2 * 10 ** random.uniform(0, 1)
    name, keys = shape_of(random, size)
    hull = Hull(ws.Body(name, **keys))
    height = np.ptp(hull.heights(hull.pivot, np.eye(3)))
    floats = random.random() < 0.65
    z = (
        height * random.uniform(-0.4, 0.3)
        if floats
        else -height / 2 - size * random.uniform(0.05, 0.5)
    )
    displaced = RHO * hull.hydrostatics(np.array([0, 0, z]), np.eye(3)).volume
    mass = displaced * (1 if floats else random.uniform(0.4, 1.1))

    hs = size * random.uniform(0.2, 1)
    tp = np.sqrt(2 * np.pi * hs / (G * random.uniform(0.015, 0.04)))  # from the sea's steepness
    inertia, omega = RHO * hull.volume, 2 * np.pi / tp
    spring = 0 if floats else inertia * omega**2 * random.uniform(1, 4)
    free = FREEDOMS[random.integers(len(FREEDOMS))]
    pto = [
        ws.PTO("heave", spring, inertia * omega * 10 ** random.uniform(-0.5, 1.3), "equilibrium")
    ]
    for dof in set(free) - {"heave"}:  # a soft mooring
        scale = inertia * (size**2 / 4 if dof in DOFS[3:] else 1)
        pto.append(ws.PTO(dof, scale * omega**2 / 4, scale * omega / 4))
    pto.sort(key=lambda each: each.dof)
    centre = (0, 0, -height * random.uniform(0.2, 0.45))
    body = ws.Body(
        name, **keys, position=(0, 0, z), mass=mass, center_of_mass=centre, free=free, pto=pto
    )
    water = ws.Water(random.choice([np.inf, 6 * size]))
    wave = ws.SpectrumWave(hs=hs, tp=tp, seed=seed)
    return ws.Case(
        water,
        wave,
        [body],
        ws.Run(**{"periods": 4, "ramp_periods": 1} | run),
    )


def fails(result: ws.Result) -> bool:
    cause = result.dataset.attrs.get("stop_cause", "")
    return result.status != "finished" and not any(words in cause for words in COLLISIONS)


def run(figure: Figure) -> list[Check]:
    results = []
    for seed in range(COUNT):
        results.append(result := ws.Simulation(random_case(seed)).run())
        print(
            f"Seed {seed}: {result.status}. {result.dataset.attrs.get('stop_cause', '')}",
            flush=True,
        )
    shares = np.array([float((each.dataset["surface_offset"] > 0).mean()) for each in results])
    (axes,) = drawing.panels(figure, ["Time with the surface moved (%)"], "seed")
    axes.bar(range(COUNT), 100 * shares)
    stopped = sum(result.status != "finished" for result in results)
    return [
        Check("Runs that stop for no collision", sum(map(fails, results)), 0, unit=""),
        Check("Runs that stop at all", stopped, unit=""),
        Check("Runs that have events", int(np.sum(shares > 0)), unit="", held=False),
    ]
