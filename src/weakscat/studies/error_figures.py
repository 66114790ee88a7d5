"""This module turns the estimates of a case's errors into the plain figures that `check` gives."""

from typing import Any

import numpy as np

from weakscat.case import Case
from weakscat.studies.convergence import convergence
from weakscat.studies.model_error import model_error, require_exact_run


def error_figures(
    case: Case, model: str, numerical: bool, of_model: bool, threads: int | None, progress: bool
) -> dict[str, Any]:
    """Run the case as far as the errors that are asked for need, and return their figures.

    With the ``numerical`` error come the warnings of the run at the case's own resolution.
    """
    figures: dict[str, Any] = {}
    if of_model:  # refuse now, and not after the long runs
        require_exact_run(case, model)
    if numerical:
        study = convergence(case, model, threads, progress)
        rows = [
            _row(each.quantity, each.value, each.other, each.error)
            | {"discretisation": each.discretisation, "transient": each.transient}
            for each in study.estimates
        ]
        found = {"resolutions": study.resolutions, "estimates": rows, "notes": study.notes}
        figures |= {"convergence": found, "warnings": study.warnings}
    if of_model:
        parts = model_error(case, model, threads, progress)._asdict()
        rows = [
            _row(each.quantity, each.value, each.exact, each.error)
            for each in parts.pop("differences")
        ]
        figures["model_error"] = parts | {"estimates": rows}
    return figures


def _row(quantity: str, value: complex, other: complex, error: float) -> dict[str, Any]:
    both = np.array([value, other])
    return {
        "quantity": quantity,
        "magnitudes": np.abs(both),
        "phases": np.angle(both),
        "error": error,
    }
