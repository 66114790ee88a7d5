"""This module defines a body: its hull, its mass, its freedom and its attachments."""

from typing import Annotated, Any, Self, get_args

import numpy as np
from pydantic import (
    BeforeValidator,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from weakscat.case.attachments import PTO, Drag, Prescribed, Tether, UserForce
from weakscat.case.base import Name, Positive, Spec, Vector, by_kind, refuse
from weakscat.case.chamber import Chamber
from weakscat.case.dofs import DOFS, Dof, Initial, key_for
from weakscat.case.lines import Member, Mooring
from weakscat.case.mode import MOST_MODES, Mode, Rows, modal_matrix
from weakscat.case.problems import shown
from weakscat.case.shapes import Point, Shape
from weakscat.common.arrays import Floats

# A thin plate's greatest moment of inertia is the sum of the others, but is typed to three digits.
_ROUNDING = 0.01


def _as_user_force(force: Any) -> Any:
    return UserForce(function=force) if callable(force) else force


def _all_dofs(free: Any) -> Any:
    words = [free] if isinstance(free, str) else free
    is_all = isinstance(words, list | tuple) and [str(word).lower() for word in words] == ["all"]
    return DOFS if is_all else free


class Body(Spec):
    """A Body is a rigid or flexible body, with its hull, its mass and what is attached to it.

    The degrees of freedom (dofs) are surge, sway, heave, roll, pitch and yaw. One that is neither
    ``free`` nor ``prescribed`` is held.

    Parameters
    ----------
    name : str
        The body's label in the results: unique, and of 1 to 100 printable characters.
    shape : Cylinder, Sphere, Box, Revolved or HullFile, optional
        The hull. A body with none is a dry link, which needs ``mass`` and ``inertia``.
    position : array_like, shape (3,), default (0, 0, 0)
        The place of the shape's origin at rest (m), in world coordinates.
    orientation_deg : array_like, shape (3,), default (0, 0, 0)
        The roll, pitch and yaw of the shape at rest, in degrees.
    mass : float, optional
        The mass (kg); by default the displaced mass.
    center_of_mass : array_like, shape (3,), default (0, 0, 0)
        The centre of mass (m), in shape coordinates. The default is the shape's origin, not its
        centroid.
    center_of_rotation : array_like, shape (3,), optional
        The point (m), in shape coordinates, to which motions and moments refer; by default the
        centre of mass. With the translations held, it is a hinge.
    inertia : array_like, shape (3,) or (3, 3), optional
        The inertia tensor (kg m^2) or its diagonal, about the centre of mass on the shape's axes;
        by default that of a uniform solid about its centroid.
    free : sequence of str or "all", default ()
        The dofs that respond to loads, as far as the joints allow.
    initial : mapping, optional
        The starting displacement of free dofs, by the keys ``surge``, ``sway`` and ``heave`` (m)
        and ``roll_deg``, ``pitch_deg`` and ``yaw_deg`` (degrees); by default zero.
    initial_velocity : mapping, optional
        The starting rates (m/s and degrees/s), by the same keys; by default zero.
    prescribed : sequence of Prescribed, default ()
        The forced motions.
    pto : sequence of PTO, default ()
        The power take-offs.
    tether : sequence of Tether, default ()
        The tethers.
    drag : sequence of Drag, default ()
        The quadratic drag terms.
    force : sequence of UserForce or callable, default ()
        The loads computed in Python. A bare function stands for ``UserForce(function)``.
    mooring : sequence of Mooring, default ()
        The catenary lines.
    member : sequence of Member, default ()
        The slender cylinders that take Morison's loads.
    chamber : sequence of Chamber, default ()
        The air chambers over water that the hull encloses.
    mode : sequence of Mode, default ()
        The M generalised modes of the hull. A hull may not have both chambers and modes.
    mode_mass, mode_stiffness, mode_damping : array_like, shape (M, M) or (M, 6 + M), optional
        Coupled matrices, in place of each mode's own number. A row is the load on one mode. The
        longer rows start with the six dofs, on axes that are the world's at rest.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    name: Name
    shape: Annotated[Shape | None, by_kind(*get_args(Shape))] = None
    position: Point = (0.0, 0.0, 0.0)
    orientation_deg: Vector = (0.0, 0.0, 0.0)
    mass: Positive | None = None
    center_of_mass: Point = (0.0, 0.0, 0.0)
    center_of_rotation: Point | None = None
    inertia: Vector | tuple[Vector, Vector, Vector] | None = None
    free: Annotated[tuple[Dof, ...], BeforeValidator(_all_dofs)] = ()
    initial: Initial = Initial()
    initial_velocity: Initial = Initial()
    prescribed: tuple[Prescribed, ...] = ()
    pto: tuple[PTO, ...] = ()
    tether: tuple[Tether, ...] = ()
    drag: tuple[Drag, ...] = ()
    force: tuple[Annotated[UserForce, BeforeValidator(_as_user_force)], ...] = ()
    mooring: tuple[Mooring, ...] = ()
    member: tuple[Member, ...] = ()
    chamber: tuple[Chamber, ...] = ()
    mode: tuple[Mode, ...] = ()
    mode_mass: Rows | None = None
    mode_stiffness: Rows | None = None
    mode_damping: Rows | None = None

    @property
    def moving(self) -> frozenset[Dof]:
        """Return the degrees of freedom that are free or prescribed."""
        return frozenset(self.free) | {motion.dof for motion in self.prescribed}

    @model_validator(mode="before")
    @classmethod
    def _keeps_the_shape_apart(cls, keys: Any) -> Any:
        for key in keys if isinstance(keys, dict) else ():
            if any(key in shape.model_fields for shape in get_args(Shape)):
                refuse(
                    key, f"is a key of the shape. Move it inside shape = {{ ..., {key} = ... }}."
                )
        return keys

    @field_validator("inertia", mode="wrap")
    @classmethod
    def _is_possible(cls, value: Any, as_numbers: ValidatorFunctionWrapHandler) -> Any:
        try:
            inertia = as_numbers(value)
        except ValidationError:
            refuse("", f"must be three finite numbers, or three rows of three, not {shown(value)}.")
        if inertia is not None:
            _check_inertia(inertia_matrix(inertia))
        return inertia

    @model_validator(mode="after")
    def _has_a_hull_or_a_mass(self) -> Self:
        if self.shape is None and self.mass is None and self.inertia is None:
            refuse("shape", "is missing. Add it, or give mass and inertia to make a dry link.")
        for key in ("mass", "inertia") if self.shape is None else ():
            if getattr(self, key) is None:
                refuse(key, "is missing. A body with no shape is a dry link, and needs it.")
        return self

    @model_validator(mode="after")
    def _can_have_its_chambers_and_modes(self) -> Self:
        for key in ("chamber", "mode") if self.shape is None else ():
            if getattr(self, key):
                refuse(key, "needs a hull, and the body has no shape. Add one, or remove this.")
        if self.chamber and self.mode:
            refuse("mode", "cannot be on a hull that has a chamber. Remove one of the two.")
        if len(self.mode) > MOST_MODES:
            refuse("mode", f"has {len(self.mode)} entries, and the limit is {MOST_MODES}.")
        for key in ("mass", "stiffness", "damping"):
            modal_matrix(self.mode, key, getattr(self, f"mode_{key}"))
        return self

    @model_validator(mode="after")
    def _has_one_role_for_each_dof(self) -> Self:
        for dof in self.free:
            if self.free.count(dof) > 1:
                refuse("free", f"lists {dof} twice. Remove one.")
        for index, motion in enumerate(self.prescribed):
            if motion.dof in self.free:
                refuse(
                    ("prescribed", index, "dof"),
                    f"{motion.dof} is both free and prescribed. Take it out of one of them.",
                )
        for key in ("initial", "initial_velocity"):
            for dof, value in zip(DOFS, getattr(self, key).vector, strict=True):
                if value and dof not in self.free:
                    refuse(
                        (key, key_for(dof, dof)),
                        f"is not used, since {dof} is not free. Add it to free, or remove this.",
                    )
        return self


def inertia_matrix(inertia: Vector | tuple[Vector, Vector, Vector]) -> Floats:
    """Return the inertia tensor (3, 3), whether it was given whole or by its diagonal."""
    values = np.array(inertia)
    return np.diag(values) if values.ndim == 1 else values


def _check_inertia(tensor: Floats) -> None:
    if np.abs(tensor - tensor.T).max() > 1e-6 * np.abs(tensor).max():
        refuse("", "is not symmetric. Make each product of inertia equal to its mirror image.")
    least, middle, greatest = np.linalg.eigvalsh(tensor)
    moments = f"has principal moments {least:.4g}, {middle:.4g} and {greatest:.4g}"
    if least <= 1e-12 * greatest:
        refuse("", f"{moments}. Make all three positive, even for rotations that are held.")
    if greatest > (1 + _ROUNDING) * (least + middle):
        refuse(
            "",
            f"{moments}, which no body can have: none may exceed the sum of the other two. "
            "Check them, or leave inertia out for that of a uniform solid.",
        )
