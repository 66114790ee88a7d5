"""This module is the C kernel, which assembles influence matrices and multiplies by them."""

from weakscat.common.arrays import Floats, Indices

TILE: int
OPENMP: bool

def variants() -> tuple[str, ...]: ...
def assemble(
    targets: Floats,
    points: Floats,
    triangles: Indices,
    columns: Indices,
    single_layer: Floats | None,
    double_layer: Floats | None,
    reaches: tuple[float, float],
    variant: str,
    threads: int,
    /,
) -> tuple[int, int, int]: ...
def multiply(
    matrix: Floats, vector: Floats, factor: float, product: Floats, variant: str, threads: int, /
) -> None: ...
