"""Wave energy converters in steep waves, by the weak-scatterer boundary element method."""

from weakscat.errors import CaseError, StoppedEarly
from weakscat.runs.simulation import Simulation, simulate

# Not lazy: a later import of the package `sweep` would hide the function of its name.
from weakscat.sweep import sweep
lazy from weakscat.case import (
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
lazy from weakscat.common.version import package_version
lazy from weakscat.examples import load_example
lazy from weakscat.linear.model import LinearModel
lazy from weakscat.results.result import Result, load_result
lazy from weakscat.studies.checking import check
lazy from weakscat.studies.climate import climate_capture_width
lazy from weakscat.studies.comparison import compare
lazy from weakscat.waves import incident_wave

__all__ = [
    "PTO", "AiryWave", "Body", "Box", "Case", "CaseError", "Chamber", "ComponentsWave", "Control",
    "Cylinder", "Drag", "HullFile", "Joint", "Linear", "LinearModel", "Member", "Mode", "MoorDyn",
    "Mooring", "Output", "Prescribed", "RecordWave", "Result", "Revolved", "Run", "Simulation",
    "SpectrumWave", "Sphere", "StoppedEarly", "StreamWave", "Tether", "UserForce", "Water", "check",
    "climate_capture_width", "compare", "dump_case", "incident_wave", "load_case", "load_example",
    "load_result", "simulate", "sweep",
]  # fmt: skip


def __getattr__(name: str) -> str:
    if name == "__version__":
        return package_version()
    raise AttributeError(f"module 'weakscat' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
