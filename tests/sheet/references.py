#!/usr/bin/env python3
"""Prints the reference values of models.cpp and the grid errors of docs/sheets.md, with mpmath and scipy."""

import mpmath as mp
import numpy as np
from scipy.special import eval_legendre, jv

mp.mp.dps = 30
CHARGE, HBAR = mp.mpf("1.602176634e-19"), mp.mpf("6.62607015e-34") / (2 * mp.pi)
PERIOD = 3  # mm


def kubo(potential, picoseconds, kelvin, terahertz):
    """Hanson's two integrals, in siemens. Energies are in eV."""
    thermal = mp.mpf("1.380649e-23") * kelvin / CHARGE
    photon = HBAR * 1e12 * (2 * mp.pi * terahertz - 1j / mp.mpf(picoseconds)) / CHARGE

    def fermi(energy):
        return 1 / (mp.exp((energy - potential) / thermal) + 1)

    def slope(energy):
        return -1 / (4 * thermal * mp.cosh((energy - potential) / (2 * thermal)) ** 2)

    steps = [sign * k for sign in (-1, 1) for k in (0, 1, 3, 10, 30, 100, 1000)]
    features = (potential, thermal), (photon.real / 2, -photon.imag)
    ends = [*sorted({max(at + k * width, 0) for at, width in features for k in steps}), mp.inf]
    intraband = mp.quad(lambda e: e * (slope(e) + slope(-e)), ends) / photon
    interband = mp.quad(lambda e: (fermi(-e) - fermi(e)) / (photon**2 - 4 * e * e), ends) * photon
    return 1j * CHARGE**2 / (mp.pi * HBAR) * (intraband - interband)


def log_cosecant(gap):
    return -np.log(np.sin(np.pi * gap / (2 * PERIOD)))


def galerkin(gap, seen, functions=8, harmonics=400_000):
    """What stands for eps1 + eps2 in a static grating whose harmonic k meets the permittivity seen(k).

    The field in the gap is a sum of Chebyshev polynomials over the root that its edges call for.
    """
    n = np.arange(1, harmonics + 1)
    k = 2 * np.pi * n / PERIOD
    spectra = np.array([jv(2 * m, k * gap / 2) for m in range(functions)])
    signs = (-1.0) ** np.arange(functions)
    tail = np.outer(signs, signs) * seen(k[-1]) * PERIOD / (np.pi**2 * gap * harmonics)
    return 1 / np.linalg.inv((spectra * seen(k) / n) @ spectra.T + tail)[0, 0] / log_cosecant(gap)


def floquet(gap, seen):
    """The same as the library has it."""
    n, x = np.arange(1, 4001), np.cos(np.pi * gap / PERIOD)
    weights = (eval_legendre(n, x) + eval_legendre(n - 1, x)) ** 2 / (4 * n) / log_cosecant(gap)
    values = seen(2 * np.pi * n / PERIOD)
    return weights @ values + (1 - weights.sum()) * values[-1]


def laminate(eps, thickness):
    return lambda k: 1 + eps * (1 + eps * np.tanh(k * thickness)) / (eps + np.tanh(k * thickness))


if __name__ == "__main__":
    for case in [
        (0.4, 0.1, 300, 1),
        (0.2, 1, 300, 96),
        (0, 0.5, 300, 5),
        (0.1, 10, 4, 48.5),
        (0.3, 0.01, 1000, 500),
    ]:
        print("graphene", case, mp.nstr(kubo(*case), 14))
    print("over a conductor", galerkin(0.3, lambda k: 1 + 4 / np.tanh(0.5 * k)))
    for gap, thickness, eps in [(0.3, 0.5, 4), (0.3, 0.127, 4), (0.75, 0.127, 10), (1.5, 0.025, 10)]:
        exact, summed = (way(gap, laminate(eps, thickness)) for way in (galerkin, floquet))
        print(gap, thickness, eps, exact, f"{(1 + eps) / exact - 1:.1%} {summed / exact - 1:.3%}")
