"""MuJoCo's motion and joint forces for a chain of links, which may be closed on the ground."""

from typing import NamedTuple

import numpy as np

from validation.references import G

STEP = 1e-4


class Link(NamedTuple):
    """It hangs on the link before it, or on the ground. Points are the world's, at the start."""

    point: tuple[float, ...]
    axis: tuple[float, ...] | None  # of a hinge; None for a ball
    centre: tuple[float, ...]
    mass: float
    inertia: tuple[float, ...]


def swing(links: list[Link], closed_at: tuple[float, ...] | None, times: np.ndarray) -> np.ndarray:
    """Each link's centre, and the force of its joint on it: (2, times, links, 3)."""
    import mujoco

    def text(values: object) -> str:
        return " ".join(map(str, np.ravel(values)))

    xml = sensors = ""
    for n, link in enumerate(links):
        kind = f'type="hinge" axis="{text(link.axis)}"' if link.axis else 'type="ball"'
        xml += f'<body name="b{n}"><joint {kind} pos="{text(link.point)}"/>'
        xml += f'<inertial pos="{text(link.centre)}" mass="{link.mass}" '
        xml += f'diaginertia="{text(link.inertia)}"/><site name="s{n}" pos="{text(link.point)}"/>'
        sensors += f'<force site="s{n}"/>'
    loop = ""
    if closed_at:  # MuJoCo's loops are soft, so this is as stiff as its step allows
        loop = f'<connect body1="b{len(links) - 1}" anchor="{text(closed_at)}" '
        loop += f'solref="{4 * STEP} 1" solimp="0.9999 0.9999 0.001"/>'
    model = mujoco.MjModel.from_xml_string(
        f'<mujoco><option gravity="0 0 {-G}" timestep="{STEP}" integrator="RK4" tolerance="1e-14"/>'
        f"<worldbody>{xml}{'</body>' * len(links)}</worldbody><equality>{loop}</equality>"
        f"<sensor>{sensors}</sensor></mujoco>"
    )
    data, rows = mujoco.MjData(model), []
    for time in times:
        if count := int(np.ceil((time - data.time) / STEP - 1e-6)):
            model.opt.timestep = (time - data.time) / count
            mujoco.mj_step(model, data, nstep=count)
        mujoco.mj_forward(model, data)
        forces = data.site_xmat.reshape(-1, 3, 3) @ data.sensordata.reshape(-1, 3, 1)
        rows.append([data.xipos[1:].copy(), forces[..., 0]])
    return np.swapaxes(rows, 0, 1)
