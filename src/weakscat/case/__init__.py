"""This package holds what the user describes, as frozen, validated objects and as TOML."""

from weakscat.case.attachments import PTO, Drag, Prescribed, Tether, UserForce
from weakscat.case.body import Body
from weakscat.case.case import Case, require_case
from weakscat.case.chamber import Chamber
from weakscat.case.control import Control
from weakscat.case.dofs import DOFS, Initial
from weakscat.case.files import dump_case, load_case, parse_case
from weakscat.case.fingerprint import fingerprint, first_change
from weakscat.case.joint import Joint
from weakscat.case.linear import Linear
from weakscat.case.lines import Member, MoorDyn, Mooring
from weakscat.case.mode import Mode
from weakscat.case.settings import Output, Run, Water
from weakscat.case.shapes import Box, Cylinder, HullFile, Revolved, Shape, Sphere
from weakscat.case.waves import AiryWave, ComponentsWave, RecordWave, SpectrumWave, StreamWave, Wave

__all__ = [
    "DOFS",
    "PTO",
    "AiryWave",
    "Body",
    "Box",
    "Case",
    "Chamber",
    "ComponentsWave",
    "Control",
    "Cylinder",
    "Drag",
    "HullFile",
    "Initial",
    "Joint",
    "Linear",
    "Member",
    "Mode",
    "MoorDyn",
    "Mooring",
    "Output",
    "Prescribed",
    "RecordWave",
    "Revolved",
    "Run",
    "Shape",
    "SpectrumWave",
    "Sphere",
    "StreamWave",
    "Tether",
    "UserForce",
    "Water",
    "Wave",
    "dump_case",
    "fingerprint",
    "first_change",
    "load_case",
    "parse_case",
    "require_case",
]
