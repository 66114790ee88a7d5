"""These records are the checkpoint's format, which docs/checkpoints.md describes entry by entry.

Each field is one entry of the file, named by its path, such as ``solver/flow/origin/time``. The
solvers copy their state into these records and out of them, so their own attributes may be renamed
freely. The names here may not: a new name or meaning needs a new FORMAT_VERSION and a migration.
A field that is added with a default needs neither.

A case has B bodies with m coordinates in all. The whole free surface has n nodes, and the integral
equation has N unknowns.
"""

from dataclasses import dataclass, field

from weakscat.common.arrays import Floats, Indices

FORMAT_VERSION = 2


@dataclass(frozen=True)
class SavedSurface:
    """This is the mesh of the whole free surface, so that the state can be moved to another."""

    points: Floats  # (n, 2)
    triangles: Indices  # (triangles, 3)
    neighbourhoods: Indices  # (n, 45) the nodes from which to interpolate near each node
    domain: Floats  # (64,) how far the surface reaches in each of 64 directions


@dataclass(frozen=True)
class SavedOrigin:
    """This is the instant at which the present meshes were built, so that they can be rebuilt."""

    time: float
    bodies: Floats  # (m,)
    second_derivative: Floats  # (m,) of those coordinates
    step: float
    rise: Floats | None = None  # (3, nodes) if fully nonlinear, with its rate and the exactness
    run_up: Floats | None = None  # (points, 3) the rise at which the hulls were cut, after x and y


@dataclass(frozen=True)
class SavedRegime:
    """This is the regime of one hull on the present meshes."""

    kind: str  # "submerged", "floating" or "dry"
    wet: Floats  # (points, 3) on body axes, which the reference surface stays above
    dry: Floats  # (points, 3) which it stays below
    margin: float  # by at least this much
    near_surface: int  # 1 if the hull has the cells that it needs at the surface


@dataclass(frozen=True)
class SavedPath:
    """This is the straight path of the mesh's control points in the last step."""

    time: float
    points: Floats  # (B, 2)
    velocity: Floats  # (B, 2)


@dataclass(frozen=True)
class SavedWarmStart:
    """These are the last 20 solutions of one problem, from which the next is guessed."""

    solutions: Floats  # (20, N)
    right_sides: Floats  # (20, N)
    overlaps: Floats  # (20, 20)
    count: int


@dataclass(frozen=True)
class SavedHistory:
    """These are the last k steps on the present meshes, at most three, the oldest first."""

    end_times: Floats  # (k,)
    lengths: Floats  # (k,)
    halfway: Floats  # (k, m) the coordinates that were predicted for the middle of each step
    predicted: Floats  # (k, m) those that were predicted for its end
    reached: Floats  # (k, m) those that it ended with
    halfway_rate: Floats  # (m,) of the coordinates, in the middle of the last step
    warm_starts: dict[str, SavedWarmStart]
    control_path: SavedPath | None = None  # used only if no hull floats
    rises: Floats | None = None  # (k, 2, 3, nodes) as in SavedOrigin, at each step's start and end


@dataclass(frozen=True)
class SavedFlow:
    """This is the state of a model that solves the flow in time."""

    time: float
    state: dict[str, Floats]  # each block of the solver's state, by its name
    second_derivative: Floats  # (m,) of the bodies' coordinates
    remeshes: int
    step_limit: float
    surface: SavedSurface
    origin: SavedOrigin
    regimes: dict[str, SavedRegime] = field(default_factory=dict)  # by the number of the body
    wishing_since: Floats | None = None  # (B,) when each hull first wanted another regime, or inf
    resting_until: Floats | None = None  # (B,) when each may next try to float
    history: SavedHistory | None = None  # absent until a step has been taken on these meshes


@dataclass(frozen=True)
class SavedFit:
    """This is a state-space model of radiation, which another processor might fit otherwise."""

    state_matrix: Floats  # (order, order)
    input_matrix: Floats  # (order, dofs)
    added_mass: Floats  # (dofs, dofs)
    omegas: Floats
    fit: float
    error: float


@dataclass(frozen=True)
class SavedCummins:
    """This is the state of Cummins's equation."""

    state: Floats  # the free dofs' displacements, their rates, and any radiation states
    past_velocities: Floats  # (lags, moving dofs), the latest first
    fits: dict[str, SavedFit] = field(default_factory=dict)


@dataclass(frozen=True)
class SavedWetting:
    """This is what the model `froude-krylov` keeps, beside the state of Cummins's equation."""

    track: Floats  # (steps, B, 2) surge and sway in the last period; step n is in row n % steps
    probed: Floats  # (m,) the coordinates at which the incident wave was last evaluated


@dataclass(frozen=True)
class SavedControl:
    """This is the state of the predictive controller, which drives d bodies."""

    steps: int
    softened_steps: int
    radiation_state: Floats
    velocities: Floats  # (d,) at the last update
    impedances: Floats  # (horizon, d) force over velocity, as last planned
    command_times: Floats  # (2,)
    command_forces: Floats  # (2, d)
    fits: dict[str, SavedFit] = field(default_factory=dict)


@dataclass(frozen=True)
class SavedSolver:
    """This is all that a model needs to go on. Each model fills the parts that it has."""

    steps: int
    flow: SavedFlow | None = None
    cummins: SavedCummins | None = None
    wetting: SavedWetting | None = None
    control: SavedControl | None = None
    coordinates: Floats | None = None  # (m,) of a mechanism that has no hulls, and so no flow
    elements: dict[str, Floats] = field(default_factory=dict)  # such as "moordyn.state"


@dataclass(frozen=True)
class Checkpoint:
    """A Checkpoint is a run between two steps, with its results so far."""

    case: str  # the fingerprint of the case, in JSON
    model: str
    duration: float
    time_step: float
    wall_seconds: float
    frame_times: Floats
    series: dict[str, Floats]  # each result variable, and "time"
    solver: SavedSolver
