"""``python -m tests.released.keep FOLDER`` keeps this release's interface and files there."""

import argparse
import inspect
import json
import re
import sys
from pathlib import Path

import weakscat as ws
from tests.manual.reader import PAGES
from weakscat.case.base import Spec
from weakscat.cli import _parser

WATER, WAVE = ws.Water(20), ws.StreamWave(amplitude=0.3, omega=1.2)
BALL = ws.Body(
    "ball",
    ws.Sphere(2),
    (0, 0, -5),
    mass=2.5e4,
    free=["surge", "heave"],
    tether=[ws.Tether((0, 0, -2), (0, 0, -20), stiffness=1e5, damping=3e4)],
    drag=[ws.Drag("surge", cd=0.5, area=12.6)],
)
FLOAT = ws.Body("float", ws.Cylinder(3, 6), free=["heave"], pto=[ws.PTO("heave", damping=5e4)])
RUN = ws.Run(periods=2, ramp_periods=1, resolution="coarse")
FEW_NODES = RUN.replace(surface_cell=2, far_cell=12, beach_wavelengths=0.7)
OUTPUT = ws.Output(paraview=False)
SEA = ws.SpectrumWave(hs=0.5, tp=6, seed=2, repeat_period=120)
CONTROL = ws.Control(max_force=5e4)
RUNS = {
    "submerged": ("weak-scatterer", ws.Case(WATER, SEA, [BALL], FEW_NODES, OUTPUT)),
    "floating": ("weak-scatterer", ws.Case(WATER, WAVE, [FLOAT], FEW_NODES, OUTPUT)),
    "controlled": (
        "linear-td",
        ws.Case(WATER, WAVE, [FLOAT], RUN, control=CONTROL),
    ),
}


def parameters(function):
    """In order. ``*`` marks one that is given only by name, and ``?`` one that may be left out."""
    return [
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + "?" * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def interface():
    """The parameters of each public name, of each method in the manual, and of each command."""
    manual = " ".join(path.read_text("utf-8") for path in PAGES.values())
    described, found = set(re.findall(r"[`.](\w+)[`(]", manual)), {}
    for name in ws.__all__:
        thing = getattr(ws, name)
        if inspect.isclass(thing) and issubclass(thing, Spec):
            found[name] = [
                "*" * (key == "kind") + key + "?" * (not field.is_required())
                for key, field in thing.model_fields.items()
            ]
            continue
        found[name] = [] if thing is ws.CaseError else parameters(thing)
        for key, member in vars(thing).items():
            if key in described:
                found[f"{name}.{key}"] = parameters(member) if inspect.isfunction(member) else []
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        found[f"weakscat {name}"] = [
            "*" * bool(a.option_strings) + [a.dest, *a.option_strings][-1] + "?" * (not a.required)
            for a in parser._actions
        ]
    return found


def keep(folder):
    folder.mkdir()
    lines = [f" {json.dumps(name)}: {json.dumps(each)}" for name, each in interface().items()]
    (folder / "interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for name, (model, case) in RUNS.items():
        simulation = ws.Simulation(case, model, out=folder / name, threads=1)
        while simulation.time < 0.7 * case.duration:
            simulation.step()
        simulation.finish()
        (folder / name / "report.png").unlink()
        (folder / name / "case.toml").write_text(ws.dump_case(case))
    case = RUNS["floating"][1]
    ws.sweep(case, {"wave.omega": [1.0, 1.2]}, "linear-fd", out=folder / "sweep")


if __name__ == "__main__":
    keep(Path(sys.argv[1]))
