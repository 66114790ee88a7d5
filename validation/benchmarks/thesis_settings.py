"""The defaults against the settings of Tran (2021).

The example `ceto` is run at the default resolution, and then as that thesis ran its solver:
`geometry_lock = "step"`, 300 steps a period, and about 7,000 triangles on the half of the free
surface and hull that is solved. There 40 steps are timed, and scaled to the 20 periods. Both costs
include setting up, and neither includes writing files.

The thesis put 4,000 of its triangles on the hull, and here nearly all are on the surface, where
they cost more. So a lower bound is given too: its 3,000 on the surface, with the default hull.
"""

from matplotlib.figure import Figure

from validation.benchmarks.refined import ceto_with
from validation.benchmarks.timing import isolated, marching_cost
from validation.buoy import CETO
from validation.study import Check
from weakscat.solver import Plan

SOURCE = "This solver"
SETTINGS = {"geometry_lock": "step", "time_step": CETO.period / 300}


def surface_panels(plan: Plan) -> int:
    return len(plan.meshes.surface.flat.triangles)


def panels(plan: Plan) -> int:
    hull = plan.scenario.hulls[0].mesh(plan.settings["hull_cell"])
    return surface_panels(plan) + len(hull.triangles) // 2


def run(figure: Figure) -> list[Check]:
    cases = ceto_with(7000, panels, **SETTINGS), ceto_with(3000, surface_panels, **SETTINGS)
    ours = isolated(marching_cost, CETO, Plan(CETO).steps - 4).whole
    theirs, least = (isolated(marching_cost, case, 40).whole for case in cases)
    return [
        Check("The default is faster by", theirs / ours, at_least=30, unit=""),
        Check("The lower bound", least / ours, unit=""),
        Check("Triangles by default", panels(Plan(CETO)), unit=""),
        Check("Triangles at the thesis's settings", panels(Plan(cases[0])), unit=""),
        Check("A run at the thesis's settings", theirs, unit="s"),
    ]
