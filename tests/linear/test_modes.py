"""Generalised modes in the linear models, and in files of coefficients."""

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import weakscat as ws
from tests.linear.coefficients.made_up import (
    CASE,
    FLOAT,
    nemoh,
    netcdf,
    truth,
    using,
    wamit,
    warnings_of,
)
from validation.references import RHO, G
from validation.references import capytaine_barge as barge
from weakscat.linear.coefficients import coefficients
from weakscat.linear.coefficients.green import capytaine_module
from weakscat.linear.coefficients.table import Table

COARSE = ws.Run(resolution="coarse")


def rise(points):
    return 0 * points + [0, 0, 1]


def test_a_bending_barge_against_capytaine():
    stiffness, damping = (5e5, 3e6), (1e5, 1e5)
    modes = [
        ws.Mode(name, function=getattr(barge, name), mass=m, stiffness=k, damping=c)
        for name, m, k, c in zip(barge.DOFS[2:], barge.MASSES[2:], stiffness, damping, strict=True)
    ]
    body = ws.Body("barge", ws.Box(barge.SIZE), free=["heave", "pitch"], mode=modes)
    case = ws.Case(ws.Water(np.inf), ws.AiryWave(1, omega=1), [body], COARSE)
    found, exact = (
        ws.LinearModel(case).response(barge.OMEGAS[::3]),
        barge.barge_response(stiffness, damping),
    )
    moved = np.hstack([found["displacement"].values[:, 0, [2, 4]], found["mode_displacement"]])
    assert approx(np.array([exact[name][::3] for name in barge.DOFS]), rel=0.03) == moved.T


def test_a_rigid_motion_as_a_mode_equals_that_freedom():
    mass = RHO * np.pi * 2**2 * 1.5
    free = FLOAT.replace(pto=[ws.PTO("heave", damping=2e3)])
    held = FLOAT.replace(free=[], mode=[ws.Mode("up", function=rise, mass=mass, damping=2e3)])
    rigid, found = (
        ws.LinearModel(CASE.replace(bodies=[body], run=COARSE)).response([1.0, 1.9, 2.5])
        for body in (free, held)
    )
    heave = rigid["displacement"].values[:, 0, 2]
    assert found["mode_displacement"].values.ravel() == approx(heave, rel=0.005)


def with_heave_again(name="up", **keys):
    """The float with a mode that repeats its heave, and the coefficients that it must have."""
    dofs = [0, 1, 2, 3, 4, 5, 2]
    exact = truth().isel(influenced_dof=dofs, radiating_dof=dofs)
    names = [*exact["radiating_dof"].values[:6], name]
    body = FLOAT.replace(free=[], mode=[ws.Mode(name, function=rise, **keys)])
    return CASE.replace(bodies=[body]), exact.assign_coords(
        influenced_dof=names, radiating_dof=names
    )


def wamit_of(folder, dataset, order, length=1.0, turning=(3, 4, 5)):
    """Write the dataset's dofs in the given order."""
    pairs = waves = ""
    for omega, mass, damping, force in zip(*Table.of(dataset), strict=True):
        period = 2 * np.pi / omega
        for row, i in enumerate(order, 1):
            for column, j in enumerate(order, 1):
                scale = RHO * length ** (3 + (i in turning) + (j in turning))
                a, b = mass[i, j] / scale, damping[i, j] / scale / omega
                pairs += f"{period} {row} {column} {a} {b}\n"
            f = force[i].conj() / (RHO * G * length ** (2 + (i in turning)))
            waves += f"{period} 30 {row} {abs(f)} {np.angle(f, True)} {f.real} {f.imag}\n"
    (folder / "a.1").write_text(pairs)
    (folder / "a.3").write_text(waves)
    return folder / "a.1"


def assert_same(found, exact):
    for name in ("added_mass", "radiation_damping", "excitation_force"):
        assert found[name].values == approx(exact[name].values, rel=1e-6, abs=1e-6)


def test_a_mode_is_marched_as_that_freedom_is(tmp_path):
    mass = RHO * np.pi * 2**2 * 1.5
    case, exact = with_heave_again(mass=mass, stiffness=2e4, damping=5e3, initial=0.2)
    case = using(netcdf(tmp_path, exact), case.replace(run=ws.Run(periods=4, time_step=0.05)))
    free = FLOAT.replace(pto=[ws.PTO("heave", stiffness=2e4, damping=5e3)], initial={"heave": 0.2})
    found, rigid = (ws.simulate(c, "linear-td") for c in (case, case.replace(bodies=[free])))
    heave = rigid.dataset["displacement"].values[:, 0, 2]
    assert found.dataset["mode_displacement"].values.ravel() == approx(
        heave, abs=5e-3 * heave.max()
    )
    assert found.mean_power == approx(rigid.mean_power, rel=0.01)
    natural = [ws.LinearModel(c).natural_modes() for c in (case, case.replace(bodies=[free]))]
    assert natural[0]["omega"].values == approx(natural[1]["omega"].values, rel=1e-3)
    assert natural[0]["mode_shape"].sel(body_mode="up").item() == approx(1)


def test_a_dry_mode_without_mass_is_not_marched(tmp_path):
    case, dataset = with_heave_again(stiffness=1e3)
    for name in ("added_mass", "radiation_damping"):
        dataset[name].values[:, 6] = dataset[name].values[:, :, 6] = 0
    with pytest.raises(ws.CaseError, match=r"mode\[0\]\.mass: .*moves no water"):
        ws.simulate(using(netcdf(tmp_path, dataset), case), "linear-td")


def test_capytaines_own_file_with_a_custom_dof(tmp_path):
    capytaine = capytaine_module()
    mesh = capytaine.mesh_sphere(radius=1, center=(0, 0, -3), resolution=(6, 6))
    hull = capytaine.FloatingBody(mesh, {"Swell": mesh.faces_normals}, name="ball")
    settings = {"omega": [1.0], "wave_direction": [0.0], "radiating_dof": ["Swell"], "rho": RHO}
    own = capytaine.BEMSolver().fill_dataset(
        xr.Dataset(coords=settings), hull, hydrostatics=False, progress_bar=False
    )
    capytaine.export_dataset(tmp_path / "ball.nc", own)
    body = ws.Body("ball", ws.Sphere(1), (0, 0, -3), mode=[ws.Mode("swell", function=lambda p: p)])
    case = ws.Case(ws.Water(np.inf), ws.AiryWave(1, omega=1), [body])
    found = coefficients(using(tmp_path / "ball.nc", case), [1.0])
    assert found["added_mass"][0, 6, 6].item() == approx(own["added_mass"].item())
    assert found["excitation_force"][0, 0, 6].item() == approx(own["excitation_force"].item())


@pytest.mark.parametrize("name", ["up", "lid__2"])
def test_a_netcdf_file_must_have_the_modes_by_name(tmp_path, name):
    case, exact = with_heave_again(name)
    path = netcdf(tmp_path, exact)
    assert_same(coefficients(using(path, case)), exact)
    assert f'{name}", which the case lacks' in warnings_of(coefficients(using(path))).replace(
        "'", '"'
    )
    with pytest.raises(ws.CaseError, match=f"no dof for the mode .down., but has .{name}"):
        coefficients(using(path, with_heave_again("down")[0]))
    for write in (netcdf, wamit):
        with pytest.raises(ws.CaseError, match=f"lacks the mode .{name}"):
            coefficients(using(write(tmp_path), case))


def test_wamit_scales_a_mode_as_a_translation(tmp_path):
    case, exact = with_heave_again()
    path = wamit_of(tmp_path, exact, range(7), length=2.0)
    assert_same(coefficients(using(path, case, length_scale=2)), exact)
    with pytest.raises(ws.CaseError, match="or has 1 generalised modes"):
        coefficients(using(path))
    (tmp_path / "a.cfg").write_text(" ILOWHI = 0\r\n NewMds=1 (one mode)\r\n")
    found = coefficients(using(path, length_scale=2))
    assert_same(found, truth())
    assert "held still" in warnings_of(found)


def test_wamit_puts_a_bodys_modes_before_the_next_body(tmp_path):
    other = FLOAT.replace(name="other", position=(20, 5, 0))
    dofs, order = [*range(12), 2], [*range(6), 12, *range(6, 12)]
    exact = coefficients(CASE.replace(bodies=[FLOAT, other]), [1.0])
    exact = exact.isel(influenced_dof=dofs, radiating_dof=dofs)
    case = CASE.replace(bodies=[with_heave_again()[0].bodies[0], other])
    assert_same(coefficients(using(wamit_of(tmp_path, exact, order), case), [1.0]), exact)
    with pytest.raises(ws.CaseError, match="cannot be told apart"):
        coefficients(using(wamit_of(tmp_path, exact, range(12)), case), [1.0])
    (tmp_path / "a.cfg").write_text("NEWMDS(1) = 0\nNEWMDS(2) = 0\n")
    with pytest.raises(ws.CaseError, match="lacks the mode"):
        coefficients(using(tmp_path / "a.1", case), [1.0])


@pytest.mark.parametrize("write", [wamit, nemoh, netcdf])
def test_a_file_without_the_chamber_is_refused(tmp_path, write):
    ring = ws.Revolved([(1, -1.5), (2, -1.5), (2, 1.5), (1, 1.5), (1, -1.5)])
    body = FLOAT.replace(shape=ring, chamber=[ws.Chamber((0, 0), 3, name="air")])
    with pytest.raises(ws.CaseError, match=r"the chamber .air"):
        coefficients(using(write(tmp_path), CASE.replace(bodies=[body])))
