"""Wave energy converters in steep waves, by the weak-scatterer boundary element method."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from weakscat.errors import CaseError, StoppedEarly
from weakscat.runs.simulation import Simulation, simulate

# Not lazy: a later import of the package `sweep` would hide the function of its name.
from weakscat.sweep import sweep

if TYPE_CHECKING:
    from weakscat.case import (
        PTO,
        AiryWave,
        Body,
        Box,
        Case,
        Chamber,
        ComponentsWave,
        Control,
        Cylinder,
        Drag,
        HullFile,
        Joint,
        Linear,
        Member,
        Mode,
        MoorDyn,
        Mooring,
        Output,
        Prescribed,
        RecordWave,
        Revolved,
        Run,
        SpectrumWave,
        Sphere,
        StreamWave,
        Tether,
        UserForce,
        Water,
        dump_case,
        load_case,
    )
    from weakscat.examples import load_example
    from weakscat.linear.model import LinearModel
    from weakscat.results.result import Result, load_result
    from weakscat.studies.checking import check
    from weakscat.studies.climate import climate_capture_width
    from weakscat.studies.comparison import compare
    from weakscat.waves import incident_wave

__all__ = [
    "PTO", "AiryWave", "Body", "Box", "Case", "CaseError", "Chamber", "ComponentsWave", "Control",
    "Cylinder", "Drag", "HullFile", "Joint", "Linear", "LinearModel", "Member", "Mode", "MoorDyn",
    "Mooring", "Output", "Prescribed", "RecordWave", "Result", "Revolved", "Run", "Simulation",
    "SpectrumWave", "Sphere", "StoppedEarly", "StreamWave", "Tether", "UserForce", "Water", "check",
    "climate_capture_width", "compare", "dump_case", "incident_wave", "load_case", "load_example",
    "load_result", "simulate", "sweep",
]  # fmt: skip

_MODULES = {
    "LinearModel": "linear.model",
    "Result": "results.result",
    "check": "studies.checking",
    "climate_capture_width": "studies.climate",
    "compare": "studies.comparison",
    "incident_wave": "waves",
    "load_example": "examples",
    "load_result": "results.result",
}


def __getattr__(name: str) -> Any:
    """Import a public name on first use, so that the command line starts at once."""
    if name == "__version__":
        return import_module("weakscat.common.version").package_version()
    if name not in __all__:
        raise AttributeError(f"module 'weakscat' has no attribute {name!r}")
    return getattr(import_module(f"weakscat.{_MODULES.get(name, 'case')}"), name)


def __dir__() -> list[str]:
    return __all__
