"""This module copies a run's flow into a checkpoint, and rebuilds it from one."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from weakscat.checkpoints.schema import SavedFlow, SavedOrigin, SavedSurface
from weakscat.common.arrays import Floats
from weakscat.remeshing import SurfaceFields, WaterlineError
from weakscat.solver.plan import Plan
from weakscat.solver.regimes import Regime
from weakscat.solver.remesher import Choices, Epoch, Remesher, Start
from weakscat.solver.rise import RISE_FIELDS, RunUp
from weakscat.solver.state import SURFACE_BLOCKS, State
from weakscat.solver.threads import Threads

_FIELDS = (*SURFACE_BLOCKS, *RISE_FIELDS)


def saved_flow(epoch: Epoch, remesher: Remesher) -> SavedFlow:
    """Return all that is needed to go on from the epoch's present instant."""
    (meshes, start, stepper), fields = epoch, epoch.surface_fields()
    run_up = start.run_up.points if start.run_up else None
    return SavedFlow(
        time=stepper.now.time,
        state=vars(stepper.now.state) | dict(zip(_FIELDS, fields.values, strict=False)),
        second_derivative=stepper.second_derivative,
        remeshes=remesher.count,
        step_limit=remesher.step_limit,
        surface=SavedSurface(*fields[:4]),
        origin=SavedOrigin(
            start.time, start.state.bodies, start.second_derivative, start.step, start.rise, run_up
        ),
        regimes={str(index): regime.save() for index, regime in enumerate(meshes.regimes)},
        wishing_since=remesher.watch.wishing_since.copy(),
        resting_until=remesher.watch.resting_until.copy(),
        history=stepper.save(),
    )


def resumed_epoch(saved: SavedFlow, plan: Plan, remesher: Remesher, threads: Threads) -> Epoch:
    """Rebuild the meshes and the matrices from the instant at which they were first built.

    Another processor or release may build other meshes. The run then goes on as after a remesh,
    and no longer to the last digit.
    """
    origin, watch = saved.origin, remesher.watch
    state = State(**{name: saved.state[name] for name in (*SURFACE_BLOCKS, "bodies")})
    run_up = None if origin.run_up is None else RunUp(origin.run_up)
    remesher.count, remesher.step_limit = saved.remeshes, saved.step_limit
    if saved.wishing_since is not None and saved.resting_until is not None:
        watch.wishing_since, watch.resting_until = saved.wishing_since, saved.resting_until
    values = np.array([saved.state[name] for name in _FIELDS if name in saved.state])
    fields = SurfaceFields(**vars(saved.surface), values=values)

    with suppress(WaterlineError, ValueError), threads.for_kernel():
        meshes = plan.meshes
        if saved.remeshes:
            bodies = plan.scenario.mechanism.hull_states(origin.time, origin.bodies)
            choices = _choices(saved, plan, origin.time, origin.bodies)
            meshes = plan.mesher.build(origin.time, bodies, choices, run_up)
        if fields.is_on(meshes.surface):
            then = replace(
                state.with_surface(values[: len(SURFACE_BLOCKS), : meshes.surface.count]),
                bodies=origin.bodies,
            )
            epoch = remesher.on(
                meshes,
                Start(
                    origin.time, then, origin.second_derivative, origin.step, origin.rise, run_up
                ),
            )
            if saved.history:
                epoch.stepper.restore(saved.history)
            if np.array_equal(epoch.surface_fields().points, fields.points):
                return epoch
    now = Start(saved.time, state, saved.second_derivative, saved.step_limit)
    return remesher.on_new_meshes(now, _choices(saved, plan, saved.time, state.bodies), fields)


def _choices(saved: SavedFlow, plan: Plan, time: float, coordinates: Floats) -> Choices:
    """Return the saved regimes, with their fallbacks. A checkpoint of format 1 has none."""
    bodies = plan.scenario.mechanism.hull_states(time, coordinates)
    return [
        chooser.with_fallbacks(Regime.restored(saved.regimes[str(index)]), time, body)
        if saved.regimes
        else chooser.afresh(time, body)
        for index, (chooser, body) in enumerate(zip(plan.choosers, bodies, strict=True))
    ]
