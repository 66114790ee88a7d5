"""This module is the C kernel, which assembles influence matrices and solves with them."""

from types import CapsuleType
from typing import Any

from weakscat.common.arrays import Floats, Indices

TILE: int
OPENMP: bool

def variants() -> tuple[str, ...]: ...
def plan_assembly(
    images: int, rows: int, meshes: list[tuple[int, Indices]], blocks: list[tuple[Any, ...]], /
) -> CapsuleType: ...
def assemble(
    plan: CapsuleType,
    targets: Floats,
    points: list[Floats],
    reaches: tuple[float, float],
    variant: str,
    threads: int,
    /,
) -> tuple[int, int, int]: ...
def plan_operator(
    inputs: int, outputs: int, size: int, stages: list[list[tuple[Any, ...]]], /
) -> CapsuleType: ...
def apply(plan: CapsuleType, argument: Floats, variant: str, threads: int, /) -> Floats: ...
def gmres(
    matrix: CapsuleType,
    preconditioner: CapsuleType,
    right_side: Floats,
    solution: Floats,
    goal: float,
    most_iterations: int,
    variant: str,
    threads: int,
    /,
) -> tuple[Floats, int]: ...
