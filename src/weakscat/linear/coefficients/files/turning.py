"""This module turns a file's coefficients with the bodies of the case.

The water looks the same from every heading. So if all the hulls turn as one about a vertical axis,
their loads and the file's headings turn with them. No other change of attitude can be made good.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag
from scipy.spatial.transform import Rotation

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients.files.stored import Stored
from weakscat.linear.coefficients.headings import phases
from weakscat.linear.coefficients.layout import further_dofs

_SAME = 1e-3
"""Yaws (rad) agree within this, and places within this share of the bodies' extent."""
_AS_PLACED = 'If it was computed for the hulls as the case places them, set linear.axes = "world".'


def turned(stored: Stored, case: Case, hulls: Sequence[Hull]) -> tuple[Stored, float]:
    """Return the coefficients on world axes, and the angle (rad) by which the hulls were turned."""
    yaws = np.radians([body.orientation_deg[2] for body in case.bodies])
    turn = 0.0 if case.linear.axes == "world" else _common_turn(stored, yaws)
    axis_yaws = turn + np.nan_to_num(stored.axis_yaws) + 0 * yaws
    stored = replace(stored, warnings=[*stored.warnings, *_warnings(stored, case, turn)])
    if not turn and not axis_yaws.any():
        return stored, turn
    # A mode is a field in shape coordinates, and turns with its hull.
    blocks = (np.kron(np.eye(2), _about_z(-yaw)) for yaw in axis_yaws)
    stored = stored.referred(block_diag(*blocks, np.eye(len(further_dofs(case)))))
    if not turn:
        return stored, turn
    shift, headings = _shift(stored, case, hulls, turn), stored.headings + turn
    finite = np.where((stored.omega > 0) & np.isfinite(stored.omega), stored.omega, 1.0)
    excitation = stored.excitation * phases(finite[:, None], headings, shift[None, :2], case.water)
    centres = None if stored.centres is None else stored.centres @ _about_z(turn).T + shift
    return replace(stored, headings=headings, excitation=excitation, centres=centres), turn


def _about_z(angle: float) -> Floats:
    """Return a rotation with exact zeros at right angles, so that a missing dof spoils no other."""
    return Rotation.from_euler("z", angle).as_matrix().round(15)


def _common_turn(stored: Stored, yaws: Floats) -> float:
    """Return the angle from the hulls in the file to those of the case, if there is just one."""
    turns = yaws - stored.hull_yaws
    turns = np.angle(np.exp(1j * turns[~np.isnan(turns)]))
    if not len(turns):
        return 0.0
    if np.abs(np.angle(np.exp(1j * (turns - turns[0])))).max() > _SAME:
        listed = ", ".join(f"{each:.4g}" for each in np.degrees(turns))
        raise CaseError(
            f"is for hulls that orientation_deg has turned by different angles ({listed} degrees), "
            f"which changes how they interact. {_AS_PLACED} Otherwise compute it again."
        )
    return float(turns[0]) if abs(turns[0]) > _SAME else 0.0


def _shift(stored: Stored, case: Case, hulls: Sequence[Hull], turn: float) -> Floats:
    """Return the move (3,) that follows a turn about the origin, and puts the hulls in place.

    They turn about the first body's position, or else about the origin if the file's centres of
    rotation show that. Bodies side by side must be seen to arrive where the case has them.
    """
    positions, rotation = np.array([body.position for body in case.bodies]), _about_z(turn)
    pivots = np.array([hull.pivot for hull in hulls])
    shifts = np.array([positions[0] - rotation @ positions[0], np.zeros(3)])
    centres = np.nan * pivots if stored.centres is None else stored.centres
    misses = (centres @ rotation.T + shifts[:, None] - pivots)[..., :2]
    distances = np.linalg.norm(misses, axis=2).max(axis=1)
    best, extent = int(distances[1] < distances[0]), np.ptp(positions[:, :2], axis=0).max()
    if extent > 1e-9 and not distances[best] <= _SAME * extent:
        raise CaseError(
            f"is for hulls side by side, which orientation_deg has turned by "
            f"{np.degrees(turn):.4g} degrees, and does not show that their places turned too. "
            f"{_AS_PLACED} Otherwise leave the hulls as the file has them, and turn the wave."
        )
    return shifts[best]


def _warnings(stored: Stored, case: Case, turn: float) -> list[str]:
    if case.linear.axes == "world":
        return []
    tilted = [body.name for body in case.bodies if any(body.orientation_deg[:2])]
    warnings = [
        f"The coefficients were turned by {np.degrees(turn):.4g} degrees with the hulls, as "
        f"orientation_deg asks. The file is taken to be for the unturned hulls. {_AS_PLACED}"
    ] * bool(turn)
    if tilted:
        warnings.append(
            f"The orientation_deg of {', '.join(tilted)} has roll or pitch, which changes the "
            "wetted shape. The file of coefficients cannot be turned by those, and is right only "
            "if it was computed for the tilted hull."
        )
    if np.isnan(stored.hull_yaws).all() and any(body.orientation_deg[2] for body in case.bodies):
        warnings.append(
            "The file of coefficients was saved without its hulls' orientation_deg. It is taken "
            "to be for the hulls as the case has turned them."
        )
    return warnings
