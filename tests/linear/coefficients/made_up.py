"""One float's coefficients, written as each of the three programs would write them."""

import json

import numpy as np
import xarray as xr

import weakscat as ws
from validation.coefficients import wave
from validation.references import RHO, G
from weakscat.linear.coefficients import coefficients
from weakscat.linear.coefficients.table import Table

FLOAT = ws.Body("float", ws.Cylinder(2, 3), center_of_mass=(0.3, 0.2, -0.5), free=["heave"])
CASE = ws.Case(ws.Water(12), wave(30), [FLOAT])
OMEGAS = np.r_[np.arange(1, 20) / 5, np.arange(8, 19) / 2]


def truth(case=CASE):
    return coefficients(case, OMEGAS)


def using(path, case=CASE, **keys):
    return case.replace(linear=case.linear.replace(coefficients=path, **keys))


def warnings_of(dataset):
    return " ".join(json.loads(dataset.attrs["warnings"]))


def wamit(folder, length=1.0, dofs=range(6), header=" WAMIT Numeric Output -- Filename  a.1\n"):
    """With rows for zero and infinite frequency, and none for pairs that vanish."""
    omega, mass, damping, force = Table.of(truth())
    pairs, waves = header, header
    for period, row in [(-1, 0), (0, -1), *zip(2 * np.pi / omega, range(len(omega)), strict=True)]:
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
