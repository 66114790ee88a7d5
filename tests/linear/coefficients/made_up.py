"""One float's coefficients, written as each of the linear codes would write them."""

import json
from itertools import batched

import numpy as np
import pytest
import xarray as xr
from scipy.linalg import block_diag
from scipy.spatial.transform import Rotation

import weakscat as ws
from validation.coefficients import stacked, wave
from validation.references import RHO, G
from weakscat.hulls import hulls_of
from weakscat.linear.coefficients import coefficients
from weakscat.linear.coefficients.table import Table
from weakscat.waves import wavenumber

FLOAT = ws.Body("float", ws.Cylinder(2, 3), center_of_mass=(0.3, 0.2, -0.5), free=["heave"])
CASE = ws.Case(ws.Water(12), wave(30), [FLOAT])
OMEGAS = np.r_[np.arange(1, 20) / 5, np.arange(8, 19) / 2]
HEADER = " WAMIT Numeric Output -- Filename  a.1\n"


def truth(case=CASE):
    return coefficients(case, OMEGAS)


def using(path, case=CASE, **keys):
    return case.replace(linear=case.linear.replace(coefficients=path, **keys))


def assert_same(found, exact):
    assert found["omega"].values == pytest.approx(exact["omega"].values, rel=1e-6)
    np.testing.assert_allclose(stacked(found), stacked(exact), rtol=2e-5, atol=0.05)


def warnings_of(dataset):
    return " ".join(json.loads(dataset.attrs["warnings"]))


def wamit(
    folder, length=1.0, dofs=range(6), header=HEADER, first=2 * np.pi / OMEGAS, limits=(-1, 0)
):
    """With rows for zero and infinite frequency, and none for pairs that vanish."""
    omega, mass, damping, force = Table.of(truth())
    pairs, waves = header, header
    for period, row in zip([*limits, *first], [0, -1, *range(len(omega))], strict=True):
        for i in dofs:
            for j in (j for j in dofs if mass[row, i, j]):
                scale = RHO * length ** (3 + (i > 2) + (j > 2))
                pairs += f"{period:14.6E}{i + 1:6}{j + 1:6}{mass[row, i, j] / scale:14.6E}"
                pairs += f"{damping[row, i, j] / scale / omega[row]:14.6E}" * int(period > 0) + "\n"
            x = force[row, i].conj() / (RHO * G * length ** (2 + (i > 2)))
            for heading, f in ((0, 2 * x), (30, x)) if period > 0 else ():
                parts = "".join(f"{v:14.6E}" for v in (abs(f), np.angle(f, True), f.real, f.imag))
                waves += f"{period:14.6E}{heading:14.6E}{i + 1:6}{parts}\n"
    (folder / "a.1").write_text(pairs)
    (folder / "a.3").write_text(waves)
    return folder / "a.1"


def nemoh(folder, dofs=range(6), first="w (rad/s)", abscissa=OMEGAS):
    _, mass, damping, force = Table.of(truth())

    def write(name, labels, zones):
        text = f'VARIABLES="{first}"\n'
        text += "".join(f'"{labels[0]} 1 {i + 1}" "{labels[1]} 1 {i + 1}"\n' for i in dofs)
        for title, pair in zones.items():
            text += f'Zone t="{title}",I={len(abscissa):6},F=POINT\n'
            rows = np.column_stack([abscissa, np.dstack(pair)[:, dofs].reshape(len(abscissa), -1)])
            text += "".join("".join(f"{v:16.7E}" for v in row) + "\n" for row in rows)
        (folder / name).write_text(text)

    motions = {f"Motion of body 1 in DoF {j + 1}": (mass[..., j], damping[..., j]) for j in dofs}
    write("RadiationCoefficients.tec", "AB", motions)
    waves = {"Diffraction force - beta =  30.000 deg": (np.abs(force), np.angle(force))}
    write("ExcitationForce.tec", ("abs(F)", "angle(F)"), waves)
    return folder / "RadiationCoefficients.tec"


def netcdf(folder, dataset=None, form="NETCDF3_64BIT"):
    dataset = truth() if dataset is None else dataset
    for name in [name for name in dataset.data_vars if np.iscomplexobj(dataset[name])]:
        parts = xr.DataArray(["re", "im"], dims="complex", name="complex")
        dataset = dataset.assign({name: xr.concat([dataset[name].real, dataset[name].imag], parts)})
    dataset.transpose(..., "radiating_dof", "influenced_dof").to_netcdf(
        folder / "a.nc", format=form
    )
    return folder / "a.nc"


def pivots_of(case):
    return np.array([hull.pivot for hull in hulls_of(case)])


def wamit_out(folder, case=CASE, omegas=OMEGAS, length=1.0, unit=1.0, forces="DIFFRACTION"):
    """In a ``unit`` of so many metres, with each body's loads on its own axes."""
    omega, mass, damping, force = Table.of(coefficients(case, omegas))
    yaws = [body.orientation_deg[2] for body in case.bodies]
    axes = block_diag(*Rotation.from_euler("z", np.repeat(yaws, 2)[:, None], True).as_matrix())
    axes = axes / np.tile(np.repeat([1, length], 3), len(yaws))
    mass, damping = (axes.T @ each @ axes / RHO / length**3 for each in (mass, damping))
    force = force.conj() @ axes / (RHO * G * length**2)
    text = " WAMIT  Version 7.3\n   Period       Time\n    6.2832    11:28:30\n"
    text += f" Gravity: {G / unit:11.5f}      Length scale: {length / unit:14.7f}\n"
    text += f" Water depth: {case.water.depth / unit:14.5f}\n"
    for (x, y, z), yaw in zip(pivots_of(case) / unit, yaws, strict=True):
        text += f" XBODY ={x:10.6f} YBODY ={y:10.6f} ZBODY ={z:10.6f} PHIBODY ={yaw:6.1f}\n"
    text += " Wave period = zero      Wavenumber = infinite\n    ADDED-MASS COEFFICIENTS\n"
    text += "".join(f"{i + 1:6}{j + 1:6}{a:15.6E}\n" for (i, j), a in np.ndenumerate(mass[-1]))
    for w, a, b, x in zip(omega, mass, damping, force, strict=True):
        text += f" {'*' * 72}\n Wave period (sec) = {2 * np.pi / w:13.6E}  Wavenumber (kL) = 1.0\n"
        text += f" {'-' * 72}\n    ADDED-MASS AND DAMPING COEFFICIENTS\n  I  J  A(I,J)  B(I,J)\n\n"
        for i, j in np.argwhere(a):
            text += f"{i + 1:6}{j + 1:6}{a[i, j]:15.6E}{b[i, j] / w:15.6E}\n"
        titles = f"{forces} EXCITING FORCES AND MOMENTS", "RESPONSE AMPLITUDE OPERATORS"
        for title, values in zip(titles, (x, 7 * x), strict=True):
            text += f"\n    {title}\n\n  Wave Heading (deg) : {case.wave.heading_deg:6g}\n\n"
            text += "     I     Mod[Xh(I)]     Pha[Xh(I)]\n\n"
            for i, value in enumerate(values, 1):
                text += f"{i:6}{abs(value):15.6E}{np.angle(value, True):15.5f}\n"
    (folder / "a.out").write_text(text)
    return folder / "a.out"


def aqwa(folder, case=CASE, omegas=OMEGAS, unit=1.0, kilograms=1.0, is_old=False):
    """In units of so many metres and kilograms. Its phases are from the wave at each body."""
    omega, mass, damping, force = Table.of(coefficients(case, omegas))
    count, pivots, heading = len(case.bodies), pivots_of(case), case.wave.heading_deg
    along = pivots[:, :2] @ [np.cos(np.radians(heading)), np.sin(np.radians(heading))]
    force = force * np.exp(-1j * np.outer(wavenumber(omega, case.water.depth, G), along.repeat(6)))
    levers = np.tile(np.repeat([1, unit], 3), count)

    def record(indices, values, form="12.6E"):
        rows = (
            " ".join(f"{value:{form}}" for value in row) for row in batched(values, 6, strict=False)
        )
        return "".join(f"{index + 1:4}" for index in indices) + "  " + "\n   ".join(rows) + "\n"

    text = "* CREATED BY AQWA-LINE\n*\n" + record([count - 1, 0, len(omega) - 1], [heading])
    water = case.water.depth / unit, RHO * unit**3 / kilograms, G / unit
    text += record([], omega) + "GENERAL\n" + record([0] * (not is_old), [*water, 0])
    text += "COG\n" + "".join(record([n], pivot / unit) for n, pivot in enumerate(pivots))
    text += "DRAFT\n" + "".join(record([n], [1.5]) for n in range(count))
    for name, matrices in ("ADDEDMASS", mass), ("DAMPING", damping), ("ADDEDMASS_HF", mass[-1:]):
        blocks = (matrices / kilograms / np.outer(levers, levers)).reshape(-1, count, 6, count, 6)
        text += name + "\n"
        for i, j, n in np.ndindex(count, count, len(blocks)):
            text += record([i, j, n][: 2 if "HF" in name else 3], blocks[n, i, :, j].ravel())
    text += "FORCERAO\n"
    for i, n in np.ndindex(count, len(omega)):
        x = (force[n] / kilograms / levers)[6 * i : 6 * i + 6]
        text += record([i, 0, n], [*np.abs(x), *np.angle(x, True)])
    (folder / "a.AH1").write_text(text)
    return folder / "a.AH1"


def hams(folder, kind=3, first=OMEGAS):
    """As HAMS lays out a run, with its own names and its own marks for the limits."""
    (results := folder / "Output" / "Wamit_format").mkdir(parents=True)
    path = wamit(results, header="", first=first, limits=(0, -1) if kind < 4 else (-1, 0))
    path.with_suffix(".3").rename(results / "ExcForce.3")
    (folder / "Input").mkdir()
    (folder / "Input" / "ControlFile.in").write_text(
        "  ---HAMS Control file---\n\n  Waterdepth  12.0D0\n  Input_frequency_type  3\n"
        f"  Output_frequency_type  {kind}  # 3--wave frequency; 4--wave period\n"
        "  Reference_body_center  0.300  0.200  -0.500\n  Reference_body_length  2.D0\n"
    )
    return path.rename(results / "AmssDamp.1")


def nemoh_cal(folder, directions="1 30. 30."):
    """As version 3 writes it."""
    axes = "1. 0. 0.", "0. 1. 0.", "0. 0. 1."
    dofs = "6\n" + "".join(f"{kind} {axis} 0.3 0.2 -0.5 ! dof\n" for kind in "12" for axis in axes)
    (folder / "Nemoh.cal").write_text(
        f"--- Environment\n1025. ! RHO\n9.81\n12.\n0. 0.\n--- Bodies\n1\nhull.dat\n50 40\n"
        f"{2 * dofs}0\n--- Load cases\n1 30 0.2 9.\n{directions} ! Directions\n---\n0 0.1 10.\n"
    )
    return folder / "Nemoh.cal"
