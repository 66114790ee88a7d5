"""This module defines a whole case, and the checks that need more than one of its tables."""

import math
from typing import Annotated, Self, get_args

from pydantic import model_validator

from weakscat.case.attachments import Prescribed
from weakscat.case.base import Spec, by_kind, refuse
from weakscat.case.body import Body
from weakscat.case.control import Control
from weakscat.case.dofs import ROTATIONS
from weakscat.case.joint import Joint
from weakscat.case.linear import Linear
from weakscat.case.lines import MoorDyn
from weakscat.case.problems import KeyPath, nearest, shown
from weakscat.case.settings import Output, Run, Water
from weakscat.case.waves import RecordWave, Wave

_DEFAULT_PERIODS = 20


class Case(Spec):
    """A Case describes one simulation: the water, the wave, the bodies and the settings.

    Parameters
    ----------
    water : Water
        The depth, the density and gravity.
    wave : StreamWave, AiryWave, ComponentsWave, SpectrumWave or RecordWave, optional
        The incident wave. The default, None, is calm water.
    bodies : sequence of Body
        The bodies, of which there must be at least one.
    run : Run, default Run()
        The length of the run, and its numerical settings.
    output : Output, default Output()
        The ParaView series and the wave gauges.
    linear : Linear, default Linear()
        The settings that only the linear models use.
    control : Control, optional
        A controller of joints, or of the bodies' heave; by default there is none.
    joints : sequence of Joint, default ()
        The joints between the bodies, or to the ground.
    moordyn : MoorDyn, optional
        The dynamic mooring lines; by default there are none.

    Raises
    ------
    CaseError
        If a table is not valid, or does not agree with another. The message names the key.
    """

    water: Water
    wave: Annotated[Wave | None, by_kind(*get_args(Wave), default="stream")] = None
    bodies: tuple[Body, ...] = ()
    run: Run = Run()
    output: Output = Output()
    linear: Linear = Linear()
    control: Control | None = None
    joints: tuple[Joint, ...] = ()
    moordyn: MoorDyn | None = None

    @property
    def hulled(self) -> list[int]:
        """Return the numbers of the bodies that have a hull, which are all but the dry links."""
        return [index for index, body in enumerate(self.bodies) if body.shape is not None]

    @property
    def driven_joints(self) -> tuple[int, ...]:
        """Return the numbers of the joints on which a controller or an optimum acts."""
        named = self.control.joints if self.control else ()
        usable = [number for number, joint in enumerate(self.joints) if joint.has_coordinate]
        if named:
            return tuple(number for number in usable if self.joints[number].name in named)
        loaded = [number for number in usable if self.joints[number].has_take_off]
        in_heave = any(pto.dof == "heave" and pto.damping for b in self.bodies for pto in b.pto)
        return tuple(loaded if loaded or in_heave else usable)

    @property
    def period(self) -> float | None:
        """Return the period (s) of the wave's peak, else of the slowest prescribed motion.

        It is None if the case has neither.
        """
        if self.wave is not None:
            return 2 * math.pi / self.wave.peak_omega
        omegas = [m.own_omega for body in self.bodies for m in body.prescribed if m.own_omega]
        return 2 * math.pi / min(omegas) if omegas else None

    @property
    def duration(self) -> float:
        """Return the length of the run (s): by default a whole wave record, else 20 periods."""
        if self.run.duration is not None:
            return self.run.duration
        if self.run.periods is None and isinstance(self.wave, RecordWave):
            return self.wave.record.duration
        return (self.run.periods or _DEFAULT_PERIODS) * (self.period or 0.0)

    @property
    def ramp_time(self) -> float:
        """Return the time (s) in which the wave's action and prescribed motions reach full size."""
        return self.run.ramp_periods * (self.period or 0.0)

    def attached_to(self, name: str | None, only_fixed: bool = False) -> set[str | None]:
        """Return the names of the bodies that joints link to one, through any others.

        Parameters
        ----------
        name : str or None
            The body's name. None stands for the ground, to which every held body is fixed.
        only_fixed : bool, default False
            Whether to follow the fixed joints alone.

        Returns
        -------
        set
            The names, with ``name`` itself, and with None if the ground is among them.
        """
        links = [{body.name, None} for body in self.bodies if not body.moving]
        links += [
            {*(*j.bodies, None)[:2]} for j in self.joints if j.kind == "fixed" or not only_fixed
        ]
        found = {name}
        while more := set().union(*(link for link in links if link & found)) - found:
            found |= more
        return found

    def labels_of(self, key: str) -> dict[tuple[int, int], str]:
        """Return the labels that the chambers, or the modes, have in the results.

        Parameters
        ----------
        key : {"chamber", "mode"}
            Which of the two.

        Returns
        -------
        dict
            The labels in order, by the number of the body and the place in its list. Modes of one
            name on several bodies get the body's name in front, as in "barge.bend".
        """
        own = [[table.name for table in getattr(body, key)] for body in self.bodies]
        return {
            (index, place): name
            if name and sum(name in names for names in own) == 1
            else f"{body.name}.{name or place}"
            for index, body in enumerate(self.bodies)
            for place, name in enumerate(own[index])
        }

    def omega_of(self, motion: Prescribed) -> float:
        """Return the angular frequency of one of the case's prescribed motions.

        Parameters
        ----------
        motion : Prescribed
            A motion of one of the bodies.

        Returns
        -------
        float
            The motion's own frequency (rad/s) if it has one, and otherwise the wave's peak
            frequency.
        """
        return motion.own_omega or (self.wave.peak_omega if self.wave else math.nan)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._check_names()
        for index in range(len(self.bodies)):
            self._check_motions(index)
            self._check_take_offs(index)
            self._check_lines(index)
            self._check_drag(index)
        self._check_joints()
        self._check_length()
        self._check_control()
        points = self.linear.moments_about
        if points is not None and len(points) != len(self.hulled):
            refuse(("linear", "moments_about"), "must have one point [x, y, z] for each body.")
        return self

    def _check_names(self) -> None:
        if not self.bodies:
            refuse("bodies", "is missing. A case needs at least one body, with a name and a shape.")
        for key in ("bodies", "joints"):
            taken = set()
            for index, table in enumerate(getattr(self, key)):
                if table.name in taken:
                    refuse((key, index, "name"), f"{shown(table.name)} is used twice. Rename one.")
                taken.add(table.name)
        for key in ("chamber", "mode"):
            taken = set()
            for (index, place), label in self.labels_of(key).items():
                if label in taken:
                    where = ("bodies", index, key, place, "name")
                    refuse(where, f"{shown(label)} is used twice. Rename one.")
                taken.add(label)

    def _check_joints(self) -> None:
        names = [body.name for body in self.bodies]
        lists: dict[KeyPath, tuple[str, ...]] = {
            ("joints", number, "bodies"): joint.bodies for number, joint in enumerate(self.joints)
        }
        lists["moordyn", "bodies"] = self.moordyn.bodies if self.moordyn else ()
        for key, named in lists.items():
            for name in (name for name in named if name not in names):
                remedy = nearest(name, names)
                if key[0] == "joints" and name.lower() in ("ground", "world", "seabed"):
                    remedy = "For the ground, give only the name of the body that moves."
                refuse(key, f"{shown(name)} is not a body's name. {remedy}")

    def _check_motions(self, index: int) -> None:
        for place, motion in enumerate(self.bodies[index].prescribed):
            if motion.own_omega is None and self.wave is None:
                refuse(
                    ("bodies", index, "prescribed", place, "omega"),
                    "is missing, and there is no wave to take it from. Give omega or period.",
                )

    def _check_take_offs(self, index: int) -> None:
        body = self.bodies[index]
        others = {other.name: other for other in self.bodies if other is not body}
        for place, pto in enumerate(body.pto):
            table = ("bodies", index, "pto", place)
            if pto.to is not None and pto.to not in others:
                remedy = nearest(pto.to, list(others)) if others else "Add that body, or remove to."
                refuse((*table, "to"), f"{shown(pto.to)} is not another body's name. {remedy}")
            if pto.dof not in body.moving and not (pto.to and pto.dof in others[pto.to].moving):
                refuse(
                    (*table, "dof"),
                    f"{pto.dof} is held, so this take-off would do nothing. "
                    f'Add "{pto.dof}" to free, or remove the take-off.',
                )

    def _check_lines(self, index: int) -> None:
        body = self.bodies[index]
        if body.tether and not body.moving:
            refuse(
                ("bodies", index, "tether"),
                "is not used, since the body is held. List its free dofs, or remove the tethers.",
            )
        for key in ("tether", "mooring"):
            for place, line in enumerate(getattr(body, key)):
                if line.anchor[2] < -self.water.depth * (1 + 1e-9):
                    refuse(
                        ("bodies", index, key, place, "anchor"),
                        f"is at z = {line.anchor[2]:g} m, below the seabed at z = "
                        f"{-self.water.depth:g} m. Raise it; anchors are in world coordinates.",
                    )

    def _check_drag(self, index: int) -> None:
        body = self.bodies[index]
        turning = len(body.moving.intersection(ROTATIONS))
        for place, drag in enumerate(body.drag):
            # On a held dof, two other rotations still give an angular velocity, and a wave or a
            # swing about a hinge still gives a flow past the shape's origin.
            feels_flow = turning > 1 if drag.dof in ROTATIONS else turning or self.wave is not None
            along = {"surge", "sway"} if drag.dof == "horizontal" else {drag.dof}
            if not along & body.moving and not feels_flow:
                refuse(
                    ("bodies", index, "drag", place, "dof"),
                    f"{drag.dof} is held, so this drag would do nothing. "
                    f'Add "{min(along)}" to free, or remove the drag.',
                )

    def _check_control(self) -> None:
        if (control := self.control) is None:
            return
        if self.wave is None:
            refuse("control", "has no wave to take power from. Add one, or remove the control.")
        usable = [joint.name for joint in self.joints if joint.has_coordinate]
        for name in (name for name in control.joints if name not in usable):
            remedy = nearest(name, usable) if usable else "Add one, or remove joints."
            refuse(("control", "joints"), f"{shown(name)} is not a hinge or a slider. {remedy}")
        kinds = {self.joints[number].kind for number in self.driven_joints}
        if not kinds and not any("heave" in body.free for body in self.bodies):
            refuse("control", 'drives heave, and no body is free in it. Add "heave" to free.')
        if control.max_displacement and kinds == {"hinge"}:
            refuse(("control", "max_displacement"), "is a length. Use max_displacement_deg.")
        if control.max_displacement_deg and "hinge" not in kinds:
            refuse(("control", "max_displacement_deg"), "is for a hinge. Use max_displacement.")

    def _check_length(self) -> None:
        if self.wave is not None or any(body.prescribed for body in self.bodies):
            return
        cause = "there is no wave and no prescribed motion"
        if self.run.given("periods"):
            refuse(("run", "periods"), f"has no period to count: {cause}. Give duration instead.")
        if self.run.duration is None:
            refuse(("run", "duration"), f"is missing, and {cause}. Add one of the three.")
        if self.run.given("ramp_periods") and self.run.ramp_periods:
            refuse(("run", "ramp_periods"), f"is not used, since {cause}. Remove it.")


def require_case(case: object) -> None:
    """Raise CaseError if the argument is not a Case."""
    if not isinstance(case, Case):
        refuse("case", f"is a {type(case).__name__}, not a Case. load_case reads a file.")
