"""This module implements ``weakscat check``, which describes a case before it is run."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np

from weakscat.case import load_case
from weakscat.case.dofs import ROTATIONS
from weakscat.cli.error_tables import error_lines
from weakscat.cli.exits import Exit, tell
from weakscat.results.strict_json import to_json
from weakscat.studies.checking import Figures, check
from weakscat.studies.error_figures import error_figures

UNITS = {
    "hs": "m",
    "file_hs": "m",
    "file_energy_period": "s",
    "records_mean_hs": "m",
    "records_max_hs": "m",
    "height": "m",
    "wavelength": "m",
    "period": "s",
    "repeat_period": "s",
    "cutoff_omega": "rad/s",
    "mean_level_removed": "m",
    "time_step": "s",
    "surface_cell": "m",
    "far_cell": "m",
    "hull_cell": "m",
    "beach_start": "m from the hulls",
    "beach_width": "m",
    "beach_rate": "1/s",
}


def main(options: Namespace) -> Exit:
    case = load_case(options.case)
    figures = check(case, options.model)
    if not options.json:
        print("\n".join(_lines(figures)), flush=True)
    wanted = options.convergence, options.model_error
    figures |= error_figures(case, options.model, *wanted, options.threads, not options.quiet)
    if options.json:
        print(to_json(figures, indent=2))
    elif any(wanted):
        print("\n".join(error_lines(figures)))
    for sentence in figures["warnings"]:
        tell(f"warning: {sentence}")
    return Exit.STOPPED if figures.get("model_error", {}).get("stop_cause") else Exit.DONE


def _lines(figures: Figures) -> Iterator[str]:
    for body in figures["bodies"]:
        submerged = " (submerged)" if body["freeboard"] < 0 else ""
        rows = {
            "size": " x ".join(f"{length:.3g}" for length in body["size"]) + " m",
            "draft": f"{body['draft']:.3g} m",
            "freeboard": f"{body['freeboard']:.3g} m{submerged}",
            "displacement": f"{body['displaced_volume']:.4g} m3, {body['displaced_mass']:.4g} kg",
            "mass": f"{body['mass']:.4g} kg",
        }
        if body["displaced_mass"]:
            rows["mass"] += f", {body['mass'] / body['displaced_mass']:.1%} of the displacement"
        rows["centre of mass"] = (
            f"({_listed(body['world_center_of_mass'].round(6))}) m in the world"
        )
        rows["inertia"] = f"({_listed(body['inertia'])}) kg m2 about that"
        if not body["size"].any():  # a dry link
            rows = {key: rows[key] for key in ("mass", "centre of mass", "inertia")}
        elif not submerged:
            rows["waterplane"] = f"{body['waterplane_area']:.4g} m2"
            roll, pitch = body["metacentric_heights"]
            rows["metacentric height"] = f"{roll:.3g} m in roll, {pitch:.3g} m in pitch"
        rows |= {f"repair {number}": text for number, text in enumerate(body["repairs"], 1)}
        rows |= {role: ", ".join(body[role]) for role in ("free", "prescribed") if body[role]}
        yield from _section(f"Body {body['name']}", rows)
        for chamber in body["chambers"]:
            yield from _section(f"Chamber {chamber['name']}", _chamber_rows(chamber))
        for mode in body["modes"]:
            yield from _section(f"Mode {mode['name']}", _mode_rows(mode))
    if "mechanism" in figures:
        yield from _section("Mechanism", _mechanism_rows(figures["mechanism"]))
    yield from _section("Wave", figures["wave"])
    if "settings" not in figures:  # a linear model chooses them once it has its coefficients
        return
    yield from _section("Settings", figures["settings"])
    seconds = figures["expected_seconds"]
    domain = "half the domain, by symmetry" if figures["symmetric"] else "the whole domain"
    rows = {
        "mesh": f"{figures['nodes']} nodes on {domain}",
        "steps": f"{figures['steps']} of {figures['time_step']:.4g} s",
        "memory": f"about {figures['memory_bytes'] / 1e6:.0f} MB",
        "time": f"about {seconds:.0f} s" if seconds < 200 else f"about {seconds / 60:.0f} min",
    }
    yield from _section("Run", rows)


def _chamber_rows(found: Figures) -> Figures:
    height = found["air_volume"] / found["area"]
    return {
        "area": f"{found['area']:.4g} m2",
        "lip depth": f"{found['lip_depth']:.3g} m",
        "air volume": f"{found['air_volume']:.4g} m3, or {height:.3g} m over that area",
        "piston period": f"about {found['piston_period']:.2g} s, if open and held",
    }


def _mode_rows(found: Figures) -> Figures:
    water = round(found["water_stiffness"], 3) + 0
    return {
        "size": f"moves the hull by up to {found['size']:.3g} times its coordinate",
        "mass": f"{found['mass']:.4g} kg, without the water's",
        "stiffness": f"{found['stiffness']:.4g} N/m, and {water:.4g} N/m from still water",
        "damping": f"{found['damping']:.4g} N s/m",
    }


def _mechanism_rows(found: Figures) -> Figures:
    dofs = found["independent_dofs"]
    rows = {"degrees of freedom": f"{len(dofs)}: {', '.join(dofs)}" if dofs else "none"}
    for dof, load in found["unbalanced_loads"].items():
        unit = "N m" if dof.endswith(ROTATIONS) else "N"
        rows[f"balance of {dof}"] = f"{round(load, 3) + 0:.3g} {unit} left over"
    for name, load in found.get("joint_force", {}).items():
        force, moment = load.round(3).reshape(2, 3)
        rows[f"joint {name}"] = f"({_listed(force)}) N and ({_listed(moment)}) N m at rest"
    for name, tension in found.get("mooring_tension", {}).items():
        rows[f"mooring {name}"] = f"{tension:.4g} N at rest"
    modes = zip(found["natural_periods"], found["natural_modes"], strict=True)
    for number, (period, dof) in enumerate(modes, 1):
        rows[f"natural period {number}"] = f"about {period:.3g} s, mostly {dof}"
    return rows


def _section(title: str, rows: Figures) -> Iterator[str]:
    yield title
    width = max([20, *map(len, rows)])
    for key, value in rows.items():
        yield f"  {key:{width}}  {_shown(value)} {UNITS.get(key, '')}".rstrip()


def _listed(values: np.ndarray) -> str:
    return ", ".join(f"{value + 0:.3g}" for value in values)


def _shown(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)
