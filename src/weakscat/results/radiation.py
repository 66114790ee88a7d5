"""This module finds added mass and radiation damping from a forced motion in calm water."""

import numpy as np
import xarray as xr

from weakscat.results.dofs import active, pairs
from weakscat.results.harmonics import harmonics
from weakscat.results.signals import chamber_signals, moving_modes
from weakscat.results.window import Window

#: At least this share of the motion's variance must lie at the one frequency.
PURITY = 0.99


def radiation_coefficients(
    dataset: xr.Dataset, window: Window, omega: float | None = None
) -> xr.Dataset:
    """Return one column of A and B, from F = (omega^2 A + i omega B) X at the first harmonic.

    Each load gives one complex equation, so one motion fixes its own column and no more. With two
    motions the loads are a sum of two columns, which no algebra can take apart: that is refused.
    """
    if "wave_kind" in dataset.attrs:
        raise ValueError(
            "Added mass and damping need calm water, since a wave's excitation cannot be told "
            "from the radiation load. Leave out the wave."
        )
    moving = pairs(active(dataset, "displacement", floor=1e-9))
    if len(moving) != 1:
        found = ", ".join(f"{dof} of {body}" for body, dof in moving) or "nothing"
        raise ValueError(
            "Added mass and damping need exactly one moving degree of freedom, which gives one "
            f"column of each matrix. What moves here: {found}. Prescribe one and hold the rest."
        )
    pressed = [each for each in chamber_signals(dataset) if each.variable == "chamber_pressure"]
    for signal in [*moving_modes(dataset), *pressed]:
        raise ValueError(
            f"Added mass and damping need the load of one motion alone, and {signal.kind} "
            f"{signal.label} adds its own. Remove the modes, and open the chambers."
        )
    if not window.after_ramp:
        raise ValueError("Added mass and damping need a whole period after the ramp. Run longer.")
    ((body, dof),) = moving
    motion = harmonics(dataset, "displacement", window, omega=omega).sel(harmonic=1)
    omega = float(motion["omega"])
    amplitude = complex(motion.sel(body=body, dof=dof))
    deviation = float(window.deviation(dataset["displacement"].sel(body=body, dof=dof)))
    if abs(amplitude) ** 2 / 2 < PURITY * deviation**2:
        raise ValueError(
            f"The {dof} of {body} is not a steady oscillation at {omega:.4g} rad/s. Added mass "
            "and damping need a motion prescribed at one frequency."
        )

    load = harmonics(dataset, "hydrodynamic_force", window, omega=omega).sel(harmonic=1, drop=True)
    impedance = load.values / amplitude
    return xr.Dataset(
        {
            "added_mass": (load.dims, np.real(impedance) / omega**2, {"units": "kg, kg m, kg m2"}),
            "radiation_damping": (
                load.dims,
                np.imag(impedance) / omega,
                {"units": "kg/s, kg m/s, kg m2/s"},
            ),
        },
        {**load.coords, "omega": omega, "radiating_body": body, "radiating_dof": dof},
    )
