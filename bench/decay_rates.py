#!/usr/bin/env python3
"""Times cloak.decay_rates against PyStratify from PyPI, at equal error and on one core.

    pip install . pystratify && python3 bench/decay_rates.py

A radial and a tangential dipole stand at 50 distances from a particle, at 20 wavelengths. Each side
gets the loosest tolerance at which all its rates are within the wanted error, and PyStratify the
quicker of its two routes. The reference is PyStratify's own result at a tolerance of 1e-13.
"""

from __future__ import annotations

import functools
import importlib
import os
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
np, cloak, pystratify = map(importlib.import_module, ["numpy", "cloak", "pystratify"])

WANTED = 1e-9
WAVELENGTHS = np.linspace(550e-9, 1000e-9, 20)
GOLD = cloak.Drude(cloak.electronvolts(2.9), cloak.electronvolts(0.07), 9.5)
SILICA = cloak.refractive_index(1.45)
PARTICLES = {"gold sphere": [(40e-9, GOLD)], "nanoshell": [(60e-9, SILICA), (72e-9, GOLD)]}


def ours(body: Any, distances: Any, accuracy: float) -> Any:
    rates = cloak.decay_rates(
        body, wavelength=WAVELENGTHS[:, None], distance=distances, accuracy=accuracy, threads=1
    )
    return np.array([[one.emitted, one.radiated] for one in (rates.radial, rates.tangential)])


def theirs(stacks: list[Any], distances: Any, route: str, tolerance: float) -> Any:
    found = []
    for wavelength, stack in zip(WAVELENGTHS, stacks, strict=True):
        index = np.append(np.sqrt(stack.eps.conj()), 1.33)
        radii = stack.radius[-1] + distances
        rates = pystratify.decay_rates(stack.radius, index, wavelength, radii, tol=tolerance, route=route)
        found.append([rates.total, rates.radiative])
    return np.transpose(found, (3, 1, 0, 2))


def best_time(solve: Callable[[float], Any], reference: Any) -> tuple[float, float]:
    """The processor time and the error, at the loosest tolerance that is good enough."""
    for tolerance in (1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12):
        if (error := np.max(abs(solve(tolerance) / reference - 1))) <= WANTED:
            break
    else:
        return np.inf, error
    times: list[float] = []
    while len(times) < 2 or sum(times) < 0.5:
        start = time.process_time()
        solve(tolerance)
        times.append(time.process_time() - start)
    return min(times), error


def main() -> None:
    print(f"pystratify {version('pystratify')}")
    print(f"{'workload':30}{'theirs/ms':>11}{'error':>9}{'ours/ms':>10}{'error':>9}{'ratio':>8}")
    for name, (core, *layers) in PARTICLES.items():
        body = cloak.Scatterer("sphere", core, layers, host=1.33**2)
        stacks = [body.stack(wavelength=wavelength) for wavelength in WAVELENGTHS]
        for nearest in (1, 10):
            distances = np.geomspace(nearest * 1e-9, 100e-9, 50)
            reference = theirs(stacks, distances, "auto", 1e-13)
            routes = (functools.partial(theirs, stacks, distances, route) for route in ("auto", "log"))
            slow, their_error = min(best_time(route, reference) for route in routes)
            fast, error = best_time(functools.partial(ours, body, distances), reference)
            title = f"{name}, {nearest} to 100 nm"
            times = f"{1e3 * slow:11.0f}{their_error:9.0e}{1e3 * fast:10.2f}{error:9.0e}"
            print(f"{title:30}{times}{slow / fast:8.0f}", flush=True)


if __name__ == "__main__":
    main()
