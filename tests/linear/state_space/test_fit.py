"""The fit against closed forms and finite elements."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import dawsn, j0

from validation.references import read_table
from weakscat.linear.state_space import fit_radiation
from weakscat.linear.state_space.linearisation import normal_equations
from weakscat.linear.state_space.oscillators import Oscillators
from weakscat.linear.state_space.target import Target

OMEGA = np.linspace(0.03, 3.5, 100)


def bell(omega=OMEGA):
    """Damping omega^2 exp(-omega^2), whose Hilbert transform is Dawson's integral, and mass 2."""
    added_mass = 2 + (1 - 2 * omega * dawsn(omega)) / np.sqrt(np.pi)
    return added_mass[:, None, None], (omega**2 * np.exp(-(omega**2)))[:, None, None]


def table(name):
    """Surge, heave, pitch, and a yaw that radiates nothing."""
    columns = read_table(name)
    tables = np.zeros((2, len(columns["omega"]), 4, 4))
    for part, letter in zip(tables, "AB", strict=True):
        for (i, j), suffix in {(0, 0): "11", (1, 1): "33", (2, 2): "55", (0, 2): "15"}.items():
            part[:, i, j] = part[:, j, i] = columns[letter + suffix]
    return columns["omega"], *tables


def error(space, omega, added_mass, damping):
    """At each frequency, the worst complex error over the greatest damping of the dofs in it."""
    exact = damping - 1j * omega[:, None, None] * (added_mass - space.added_mass)
    peaks = np.sqrt(np.einsum("nii->ni", damping).max(axis=0)) + 1e-30
    return np.abs((space.impedance(omega) - exact) / np.outer(peaks, peaks)).max(axis=(1, 2))


def assert_physical(space, top):
    """From a, b and c alone, and far beyond the band."""
    poles = np.linalg.eigvals(space.a)
    assert poles.real.max() < 0 and np.abs(poles).max() < 2 * top
    s = -1j * top * np.r_[0, np.geomspace(1e-3, 1e3, 300), np.abs(poles.imag) / top]
    z = space.c @ np.linalg.solve(s[:, None, None] * np.eye(space.order) - space.a, space.b)
    size = np.abs(z).max()
    np.testing.assert_allclose(space.impedance(-s.imag), z, atol=1e-9 * size)
    assert np.abs(z[0]).max() < 1e-10 * size
    assert np.linalg.eigvalsh(z + z.conj().mT).min() > -1e-12 * size
    assert space.passivity_index >= 0


def test_a_closed_form_and_its_mass_at_infinity():
    space, between = fit_radiation(OMEGA, *bell()), np.linspace(0.05, 3.4, 333)
    assert_physical(space, OMEGA[-1])
    assert error(space, between, *bell(between)).max() < 0.01
    assert space.added_mass[0, 0] == pytest.approx(2, rel=1e-3)
    assert space.order <= 6 and space.fit > 0.98 and not space.warnings
    assert np.array_equal(space.a, fit_radiation(OMEGA, *bell()).a)


def test_a_rational_impedance_gives_back_its_poles():
    s, denominators = -1j * OMEGA, ([1, 0.08, 0.64], [1, 0.9, 2.25])
    z = sum(1e5 * s / np.polyval(each, s) for each in denominators)[:, None, None]
    space = fit_radiation(OMEGA, 3e5 - z.imag / OMEGA[:, None, None], z.real)
    poles = np.sort_complex(np.concatenate([np.roots(each) for each in denominators]))
    np.testing.assert_allclose(np.sort_complex(np.linalg.eigvals(space.a)), poles, rtol=2e-3)


@pytest.mark.parametrize("name", ["submerged_cylinder", "floating_cylinder"])
def test_singular_resonant_and_cut_off_tables(name):
    omega, added_mass, damping = table(name)
    space = fit_radiation(omega, added_mass, damping)
    assert_physical(space, omega[-1])
    assert error(space, omega, added_mass, damping).max() < 0.01
    assert space.order <= 20 and not space.b[:, 3].any()
    assert np.linalg.eigvalsh(space.added_mass).min() >= 0


def test_noise_is_not_followed_and_cannot_make_it_active():
    omega, added_mass, damping = table("submerged_cylinder")
    peaks = np.sqrt(np.einsum("nii->ni", damping).max(axis=0)) + 1
    noise = 0.01 * np.random.default_rng(0).normal(size=damping.shape) * np.outer(peaks, peaks)
    space = fit_radiation(omega, added_mass, damping + noise)
    assert np.einsum("nii->ni", damping + noise)[:, :3].min() < 0
    assert_physical(space, omega[-1])
    assert error(space, omega, added_mass, damping).max() < 0.03
    assert not space.b[:, 3].any()


def test_negative_damping_is_refused_with_a_warning():
    added_mass, damping = bell()
    space = fit_radiation(OMEGA, added_mass, damping - 0.1 * (OMEGA > 2)[:, None, None])
    assert_physical(space, OMEGA[-1])
    assert "not passive" in space.warnings[0]


def test_a_row_of_wave_sources():
    """They are coupled by J0(k r). The added mass is the principal value of Kramers and Kronig."""
    apart = 30.0 * np.abs(np.arange(3)[:, None] - np.arange(3))
    fine, omega = 0.005 * (np.arange(1000) + 0.5), 0.025 * np.arange(1, 100)

    def damping(omega):
        k = omega[:, None, None] ** 2 / 9.81
        return k**1.5 * np.exp(-16 * k) * j0(k * apart)

    added_mass = np.tensordot(0.01 / np.pi / (fine**2 - omega[:, None] ** 2), damping(fine), 1)
    space = fit_radiation(omega, added_mass, damping(omega))
    assert_physical(space, omega[-1])
    assert error(space, omega, added_mass, damping(omega)).max() < 0.015
    assert space.fit > 0.97


def test_weights_move_the_error_out_of_their_band():
    added_mass, damping = bell()
    damping = damping * np.where(OMEGA > 1.5, 1.5, 1)[:, None, None]
    band = OMEGA < 1
    plain, stressed = (
        error(fit_radiation(OMEGA, added_mass, damping, weights), OMEGA, added_mass, damping)
        for weights in (None, np.where(band, 1, 0.01))
    )
    assert stressed[band].max() < plain[band].max() / 2


def test_froude_scaling_matches_the_scaled_table():
    omega, added_mass, damping = table("floating_cylinder")
    length, density, angles = 1 / 25, 1000 / 1025, np.array([0, 0, 1, 1])
    masses = density * length ** (3 + angles + angles[:, None])
    dofs = tuple(("float", dof) for dof in ("surge", "heave", "pitch", "yaw"))
    small = replace(fit_radiation(omega, added_mass, damping), dofs=dofs).scaled(length, density)
    assert error(small, 5 * omega, masses * added_mass, 5 * masses * damping).max() < 0.01
    with pytest.raises(ValueError, match="positive"):
        small.scaled(0)


def test_nothing_radiates():
    space = fit_radiation(OMEGA, np.full((100, 1, 1), 7.0), np.zeros((100, 1, 1)))
    assert (space.order, space.passivity_index, space.impedance(1.0)) == (0, 0, 0)
    assert space.added_mass == pytest.approx(7)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((OMEGA[::-1], *bell()), "increasing"),
        ((OMEGA[1:], *bell()), "n frequencies"),
        ((OMEGA, bell()[0], np.nan * bell()[1]), "finite"),
        ((OMEGA, *bell(), 0 * OMEGA), "Weights"),
    ],
)
def test_bad_tables(arguments, words):
    with pytest.raises(ValueError, match=words):
        fit_radiation(*arguments)


def test_the_normal_equations_against_finite_differences():
    random, omega = np.random.default_rng(1), np.linspace(0.01, 1, 80)
    data = random.normal(size=(80, 3, 6)).view(complex)
    target = Target(omega, data + data.mT, random.random(80))
    shapes = [(4, 3), (4, 2), 4, 4]
    model = Oscillators(*(random.normal(size=shape) / 2 for shape in shapes), 0.01)

    def misfit(shift):
        return target.misfit(model.at(model.parameters + shift).impedance(target.s)).view(float)

    shifts = 1e-6 * np.eye(len(model.parameters))
    jacobian = np.array([(misfit(-each) - misfit(each)).ravel() / 2e-6 for each in shifts])
    exact = jacobian @ jacobian.T, jacobian @ misfit(0).ravel()
    for ours, theirs in zip(normal_equations(model, target), exact, strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-5 * np.abs(theirs).max())
