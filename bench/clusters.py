#!/usr/bin/env python3
"""Times clusters against treams, miepy and smuthi, on one core and at equal error.

    pip install . treams miepy smuthi
    python3 bench/clusters.py            # the comparisons, with whichever peers are installed
    python3 bench/clusters.py --large    # 2,000 rods and 1,000 spheres, each in a process of its own

The bodies have size parameter 1 and index 1.5, and fill a tenth of a disc or a ball at random. A peer
gets the fewest orders at which its extinction is within the error, and cloak the loosest accuracy, in
powers of ten. Neither search is timed. Times are CPU times.
"""

from __future__ import annotations

import argparse
import contextlib
import functools
import importlib
import importlib.util
import io
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", NUMBA_NUM_THREADS="1")

import numpy as np

import cloak

WAVELENGTH = 2 * np.pi
EPS = 2.25


def scattered_centres(count: int, dimensions: int, gap: float) -> Any:
    """Seeded, with at least `gap` radii between any two surfaces."""
    random, reach = np.random.default_rng(1), (10 * count) ** (1 / dimensions)
    centres = np.zeros((0, 3))
    while len(centres) < count:
        centre = random.uniform(-reach, reach, 3) * (np.arange(3) < dimensions)
        if np.linalg.norm(centre) < reach and np.all(np.linalg.norm(centres - centre, axis=1) > 2 + gap):
            centres = np.vstack([centres, centre])
    return centres


def ours(geometry: str, centres: Any, accuracy: float) -> cloak.ClusterResponse:
    body = cloak.Scatterer(geometry, (1.0, cloak.Isotropic(EPS)))
    return cloak.Cluster(body, centres).solve(wavelength=WAVELENGTH, accuracy=accuracy)


def with_treams(geometry: str, centres: Any, orders: int) -> float:
    treams = importlib.import_module("treams")
    materials = [treams.Material(EPS), treams.Material()]
    if geometry == "sphere":
        kind, one = treams.TMatrix, treams.TMatrix.sphere(orders, 1, 1, materials)
        wave = treams.plane_wave([0, 0, 1], [1, 0, 0], k0=1, material=materials[1], poltype="helicity")
    else:
        kind, one = treams.TMatrixC, treams.TMatrixC.cylinder([0], orders, 1, 1, materials)
        wave = treams.plane_wave([1, 0, 0], [0, 0, 1], k0=1, material=materials[1], poltype="helicity")
    apart = kind.cluster([one] * len(centres), centres)
    # One right-hand side is quicker than its own interaction.solve(), which inverts the matrix.
    incident = np.asarray(wave.expand(apart.basis))
    outgoing = np.linalg.solve(np.asarray(apart.interaction()), np.asarray(apart) @ incident)
    return float(-np.vdot(incident, outgoing).real * (1 if geometry == "sphere" else 4))


def with_miepy(_: str, centres: Any, orders: int) -> float:
    miepy = importlib.import_module("miepy")
    source = miepy.sources.plane_wave.from_string(polarization="x")
    material = miepy.constant_material(eps=EPS)
    cluster = miepy.sphere_cluster(
        position=centres, radius=1, material=material, source=source, wavelength=WAVELENGTH, lmax=orders
    )
    return float(cluster.cross_sections().extinction)


def with_smuthi(_: str, centres: Any, orders: int) -> float:
    names = ("layers", "particles", "initial_field", "simulation", "postprocessing.far_field")
    layers, particles, field, simulation, far = (importlib.import_module(f"smuthi.{name}") for name in names)
    lift = np.array([0, 0, 100])  # Above the interface between two like media.
    spheres = [particles.Sphere(list(at + lift), EPS**0.5, 1, l_max=orders) for at in centres]
    system, wave = layers.LayerSystem([0, 0], [1, 1]), field.PlaneWave(WAVELENGTH, 0, 0, polarization=1)
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        solved = simulation.Simulation(system, spheres, wave, log_to_terminal=False)
        solved.run()
        return float(np.real(far.extinction_cross_section(simulation=solved)))


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.process_time()
    result = call()
    return time.process_time() - start, result


def best(call: Callable[[], Any], first: float) -> float:
    """The least time of as many further calls as fit in three seconds."""
    return min([first, *(timed(call)[0] for _ in range(min(int(3 / first), 20)))])


def compare(geometry: str, count: int, peers: list[str]) -> None:
    centres = scattered_centres(count, 3 if geometry == "sphere" else 2, gap=0.5)
    exact = ours(geometry, centres, 1e-11).extinction
    for name in filter(importlib.util.find_spec, peers):
        errors, orders, before = [1e-4, 1e-6], 1, np.inf
        while errors:
            orders += 1
            theirs = functools.partial(globals()[f"with_{name}"], geometry, centres, orders)
            seconds, extinction = timed(theirs)
            reached = abs(extinction / exact - 1)
            if reached > 0.8 * before and orders > 6:
                print(f"{count} {geometry}s, {name}: its error stalls at {reached:.1e}")
                break
            before = reached
            while errors and reached < errors[0]:
                error, accuracy = errors.pop(0), 0.1
                while abs(ours(geometry, centres, accuracy).extinction / exact - 1) > error:
                    accuracy /= 10
                mine = functools.partial(ours, geometry, centres, accuracy)
                own, response = timed(mine)
                seconds, own = best(theirs, seconds), best(mine, own)
                print(
                    f"{count} {geometry}s within {error:.0e}: {name} {version(name)} {seconds:.3g} s "
                    f"({orders} orders, error {reached:.0e}), cloak {own:.3g} s "
                    f"(accuracy {accuracy:.0e}, error {abs(response.extinction / exact - 1):.0e}), "
                    f"ratio {seconds / own:.3g}",
                    flush=True,
                )


def large(geometry: str) -> None:
    centres = scattered_centres(*((1000, 3) if geometry == "sphere" else (2000, 2)), gap=0.02)
    seconds, response = timed(lambda: ours(geometry, centres, 1e-8))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    print(
        f"{len(centres)} {geometry}s: {seconds:.3g} s, {memory} MiB, "
        f"{response.unknowns} unknowns, orders up to {response.modes}, {response.iterations} iterations, "
        f"error estimate {response.error_estimate:.1e}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--large", nargs="*", choices=["cylinder", "sphere"])
    parser.add_argument("--peers", nargs="+", default=["treams", "miepy", "smuthi"])
    arguments = parser.parse_args()
    if arguments.large is None:
        compare("cylinder", 100, [name for name in arguments.peers if name == "treams"])
        compare("sphere", 20, arguments.peers)
    elif len(arguments.large) == 1:
        large(*arguments.large)
    else:
        for geometry in ("cylinder", "sphere"):
            subprocess.run([sys.executable, __file__, "--large", geometry], check=True)


if __name__ == "__main__":
    main()
