"""The estimates of the numerical error and of the model's, where the errors are known."""

import numpy as np
import pytest

import weakscat as ws
from tests.results.synthetic import PERIOD, by_dof, result_of, wave
from weakscat.cli.error_tables import error_lines
from weakscat.studies import convergence, model_error
from weakscat.studies.convergence import estimate

FLOAT = ws.Body(
    "float", ws.Cylinder(3, 6), (0, 0, 0), free=["heave"], pto=[ws.PTO("heave", damping=1e4)]
)
CASE = ws.Case(ws.Water(15), ws.AiryWave(amplitude=0.5, omega=1.3), [FLOAT], ws.Run(periods=7))


def erring_by(error):
    """A heave of 1 m with this complex error, and a trace of surge."""
    heave = wave(abs(1 + error), phase=np.angle(1 + error))
    return result_of({"displacement": by_dof(heave=heave, surge=wave(1e-6))})


@pytest.mark.parametrize("left", [0.7**1.5, 0.7**2, 0.7**4, 0, 0.49j, -0.2])
def test_the_estimate_is_1_to_3_times_an_error_of_which_a_finer_run_leaves_this_share(left):
    (heave,) = estimate(erring_by(0.01j), erring_by(0.01j * left), 0.7)
    assert heave.quantity == "buoy: heave displacement, first harmonic"
    assert 1 < heave.error / 0.01 < 3


def test_a_transient_that_both_resolutions_share_is_seen():
    """The float rings near the wave's frequency. Its steady state is that of `linear-fd`."""
    found = ws.check(CASE, "linear-td", convergence=True)
    name = "float: heave displacement, first harmonic"
    (row,) = (row for row in found["convergence"]["estimates"] if row["quantity"] == name)
    own, steady = (
        ws.simulate(CASE, model).harmonics("displacement").values[1, 0, 2]
        for model in ("linear-td", "linear-fd")
    )
    assert row["magnitudes"][0] * np.exp(1j * row["phases"][0]) == pytest.approx(own)
    assert 1 < row["error"] / abs(own / steady - 1) < 3
    assert row["transient"] > 10 * row["discretisation"]
    assert "run for more periods" in " ".join(" ".join(error_lines(found)).split())


def test_the_other_run_scales_what_the_case_fixes():
    ball = ws.Body("ball", ws.Sphere(2), (0, 0, -6))
    run = ws.Run(resolution="coarse", time_step=0.14, far_cell=7, beach_wavelengths=1)
    case = CASE.replace(bodies=[ball], run=run)
    finer = convergence._partner(case, "weak-scatterer").run
    assert (finer.time_step, finer.far_cell) == pytest.approx((0.1, 5))
    assert (finer.resolution, finer.beach_wavelengths) == ("default", pytest.approx(1.4**0.5))
    locked = case.replace(run=run.replace(geometry_lock="step"))
    assert convergence._partner(locked, "weak-scatterer").run.time_step == pytest.approx(0.07)
    finest = case.replace(run=run.replace(resolution="fine"))
    assert convergence._partner(finest, "weak-scatterer").run.resolution == "default"


def test_a_harmonic_that_a_model_lacks_is_wholly_in_error():
    exact = result_of({"displacement": by_dof(heave=lambda t: wave(1)(t) + wave(0.1, 1.2)(t))})
    first, second = model_error.differences(erring_by(0.03j), exact)
    assert (first.error, second.error) == pytest.approx((0.03, 1))
    assert second.quantity.endswith("second harmonic")


@pytest.mark.parametrize(("periods", "end"), [(2.2, None), (3.3, None), (5.3, 4), (5.7, 5)])
def test_an_exact_run_that_stops_is_compared_only_well_before_that(periods, end):
    stopped = result_of({}, until=periods * PERIOD, status="stopped", stop_cause="It overturns.")
    case = CASE.replace(wave=ws.AiryWave(amplitude=0.5, period=PERIOD))
    usable = model_error._before_any_stop(stopped, case)
    assert (usable and round(usable.window.end / PERIOD, 6)) == end
    words = " ".join(model_error._coverage(case, None, stopped, usable))
    assert "It overturns." in words
    assert ("error is not known" in words) == (end is None)


def test_the_exact_model_has_no_error_of_its_own_to_show():
    with pytest.raises(ws.CaseError, match="Check another model"):
        ws.check(CASE, "fully-nonlinear", model_error=True)
