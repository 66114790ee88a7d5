"""Answers that owe nothing to the solver, in SI units with the time factor exp(-i omega t)."""

from pathlib import Path

import numpy as np

RHO, G = 1025.0, 9.81
TABLES = Path(__file__).parent / "tables"


def read_table(name: str) -> dict[str, np.ndarray]:
    """The columns of a stored table. ``x_re`` and ``x_im`` become one complex column ``x``."""
    rows = np.genfromtxt(TABLES / f"{name}.csv", delimiter=",", names=True, ndmin=1)
    columns = {key: rows[key] for key in rows.dtype.names}
    for key in [key[:-3] for key in columns if key.endswith("_re")]:
        columns[key] = columns.pop(f"{key}_re") + 1j * columns.pop(f"{key}_im")
    return columns


def write_table(name: str, rows: list[dict[str, complex]]) -> None:
    columns = {}
    for key in rows[0]:
        values = np.array([row[key] for row in rows])
        parts = {f"{key}_re": values.real, f"{key}_im": values.imag}
        columns |= parts if np.iscomplexobj(values) else {key: values}
    table, header = np.column_stack([*columns.values()]), ",".join(columns)
    np.savetxt(TABLES / f"{name}.csv", table, "%.6g", ",", header=header, comments="")
