"""Linkages that swing in the air.

A double pendulum on a skew hinge and a ball, and a closed four-bar loop, fall from rest for 8 s,
which is three or four swings. They are dry links. The pendulum is also run with hulls in the air,
for 2 s. The figures are the largest errors in the centres' travel and in the joints' forces, over
the largest values. The loop is then run for an hour at 30 times the size, and each joint's point is
placed on both of its bodies from the results.
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial.transform import Rotation

import weakscat as ws
from validation import drawing
from validation.references.mujoco_linkages import Link, swing
from validation.runs import finished
from validation.study import Check

SOURCE = "MuJoCo"
MESHED = False
Y = (0, 1, 0)
PENDULUM = [
    Link((0, 0, 9), (0.2, 1, 0.1), (0.4, 0, 8.4), 30, (3, 4, 2)),
    Link((0.8, 0, 7.8), None, (1.1, 0.2, 7.2), 20, (2, 1.5, 1)),
]
LOOP = [
    Link((0, 0, 9), Y, (0.4, 0, 8.7), 10, (1, 1, 1)),
    Link((0.8, 0, 8.4), Y, (1.6, 0, 8.0), 25, (4, 5, 2)),
    Link((2.4, 0, 7.7), Y, (2.0, 0, 8.4), 12, (2, 2, 1)),
]
CLOSED_AT = (1.6, 0, 9.1)


def linkage(links: list[Link], duration: float, scale: float = 1, **keys: object) -> ws.Case:
    """``keys`` are added to each body."""
    bodies, joints = [], []
    for n, link in enumerate(links):
        mass, inertia = link.mass * scale**3, np.multiply(link.inertia, scale**5)
        centre, point = np.multiply([link.centre, link.point], scale)
        bodies.append(
            ws.Body(f"b{n}", position=centre, mass=mass, inertia=inertia, free="all", **keys)
        )
        ends = [f"b{n}", f"b{n - 1}"][: 1 + bool(n)]
        joints.append(ws.Joint(f"j{n}", "hinge" if link.axis else "ball", ends, point, link.axis))
    if links is LOOP:
        joints.append(ws.Joint("last", "hinge", ["b2"], np.multiply(CLOSED_AT, scale), Y))
    return ws.Case(ws.Water(np.inf), None, bodies, ws.Run(duration=duration), joints=joints)


def against_mujoco(links: list[Link], duration: float, **keys: object) -> tuple[np.ndarray, ...]:
    """The times, and then ours and MuJoCo's (2, times, links, 3) travel and forces."""
    data = finished(linkage(links, duration, **keys)).dataset
    exact = swing(links, CLOSED_AT if links is LOOP else None, data["time"].values)
    exact[0] -= exact[0, 0]
    ours = [data[name].values[:, : len(links), :3] for name in ("displacement", "joint_force")]
    return data["time"].values, np.array(ours), exact


def mismatch(ours: np.ndarray, exact: np.ndarray) -> np.ndarray:
    return np.abs(ours - exact).max(axis=(1, 2, 3)) / np.abs(exact).max(axis=(1, 2, 3))


def parting(duration: float, scale: float) -> float:
    """The widest gap in any joint of the loop, over the shortest link."""
    case = linkage(LOOP, duration, scale)
    moves, gaps = finished(case).dataset["displacement"], []
    for joint in case.joints:
        ends = [np.array(joint.point)] * 2
        for end, name in enumerate(joint.bodies):
            own, rest = moves.sel(body=name).values, case.bodies[int(name[1])].position
            ends[end] = (
                rest + own[:, :3] + Rotation.from_euler("xyz", own[:, 3:]).apply(ends[end] - rest)
            )
        gaps.append(np.linalg.norm(ends[0] - ends[1], axis=1).max())
    return max(gaps) / scale


def run(figure: Figure) -> list[Check]:
    found = {
        "Pendulum": against_mujoco(PENDULUM, 8),
        "Pendulum with hulls": against_mujoco(PENDULUM, 2, shape=ws.Sphere(0.3)),
        "Loop": against_mujoco(LOOP, 8),
    }
    axes, checks = drawing.panels(figure, [f"{name}: force (N)" for name in found], "time (s)"), []
    for panel, (name, (times, ours, exact)) in zip(axes, found.items(), strict=True):
        panel.plot(times, exact[1, :, 0], linewidth=1)
        panel.set_prop_cycle(None)
        every = slice(None, None, 1 + len(times) // 60)
        panel.plot(times[every], ours[1, every, 0], "o", markersize=2.5)
        for what, error in zip(("travel", "forces"), mismatch(ours, exact), strict=True):
            checks.append(Check(f"{name}: {what}", error, 1e-3))
    return [*checks, Check("Widest gap in an hour, over a link", parting(3600, 30), 1e-8, unit="")]
