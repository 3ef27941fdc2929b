#!/usr/bin/env python3
"""Times cloak against scattnlay, scatrs, miepython and treams from PyPI, on one core.

    python3 bench/peers.py build-bench/bench/solver/bench_solver

The peers are installed into a virtual environment beside that program. The workloads are those of
solver/workloads.cpp, and with --python also some calls of the Python package, which is then
installed there too. Each side runs in turn, several times, and its best time counts.
"""

from __future__ import annotations

import argparse
import functools
import importlib
import json
import math
import os
import subprocess
import sys
import timeit
import venv
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

PEERS = ["scattnlay", "scatrs", "miepython", "treams"]
ROWS = [(1, 10, 10), (1, 1000, 1000), (3, 1, 2), (11, 5, 10), (81, 6.3, 12.6), (1000, 1, 100)]
BATCHES = [8192, 256, 8192, 2048]  # scatrs takes at most 16 layers, so it has only the first rows.
Workload = tuple[str, str, str, Callable[[], float]]


def ours(program: Path, name: str) -> dict[str, Any]:
    options = [f"--benchmark_filter=^{name}$", "--benchmark_format=json", "--benchmark_min_time=0.2"]
    done = subprocess.run([program, *options], capture_output=True, text=True, check=True)
    return dict(json.loads(done.stdout)["benchmarks"][0])


def workloads(program: Path) -> Iterator[Workload]:
    np, scattnlay, scatrs, miepython, treams = map(importlib.import_module, ["numpy", *PEERS])

    def alternating(regions: int, first: float, last: float) -> tuple[Any, Any]:
        indices = np.where(np.arange(regions) % 2, 1.45, 2.4) + 0.01j
        return np.linspace(first, last, regions), indices

    for row, shape in enumerate(ROWS):

        def sphere(body: tuple[Any, Any] = alternating(*shape)) -> float:
            return float(scattnlay.scattnlay(*body)[2] * math.pi * body[0][-1] ** 2)

        yield f"{shape[0]} layers, x = {shape[2]}", f"one_sphere/{row}", "scattnlay", sphere

    def biased(sizes: Any, indices: Any, outer: Any) -> float:
        """The sum of the scattering times the asymmetry."""
        if sizes.shape[-1] == 1:
            result = scatrs.mie.efficiencies(sizes[..., 0], indices[0])
        else:
            result = scatrs.layered.efficiencies(sizes, indices)
        return float(np.vdot(result.q_sca * result.g, math.pi * outer**2))

    for row, (shape, points) in enumerate(zip(ROWS, BATCHES, strict=False)):
        sizes, indices = alternating(*shape)
        title = f"{shape[0]} layers, x = {shape[2]}"
        solve = functools.partial(biased, sizes, indices, shape[2])
        yield title, f"one_sphere_with_asymmetry/{row}", "scatrs", solve
        sizes = np.outer(1 + 1e-6 * (np.arange(points) % 1024), sizes)
        solve = functools.partial(biased, sizes, indices, np.full(points, shape[2]))
        yield f"  {points} of them", f"batch_with_asymmetry/{row}", "scatrs", solve

    sizes = np.outer(2 * math.pi / np.linspace(400e-9, 800e-9, 1000), [100e-9, 150e-9])
    solve = functools.partial(biased, sizes, alternating(2, 1, 2)[1], np.full(1000, 150e-9))
    yield "core-shell spectrum", "core_shell_spectrum", "scatrs", solve

    x, z = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-3, 3, 512)] * 2))

    def field_map() -> float:
        electric = scattnlay.fieldnlay(*alternating(3, 1, 2), x, 0 * x, z)[1]
        return float(abs(electric[150 * 512 + 200][0]))

    yield "512 x 512 map", "field_map", "scattnlay", field_map

    top = int(ours(program, "oblique_cylinder")["modes"])
    radii, indices = alternating(3, 5, 10)
    eps = np.append(indices**2, 1)

    def oblique() -> float:
        orders = np.arange(top + 1)
        matrix = treams.coeffs.mie_cyl(0.5, orders, 1.0, radii, eps, np.ones(4), np.zeros(4))
        # Its basis is helicity, in which TM is the mean of all four entries.
        return float(-4 * np.sum(np.minimum(orders + 1, 2) * matrix.sum(axis=(1, 2)).real / 2))

    yield "oblique cylinder", "oblique_cylinder", "treams", oblique

    sizes = 0.01 * 1e4 ** np.fmod(np.arange(100_000) * (1 + math.sqrt(5)) / 2, 1)

    def mixed() -> float:
        _, qsca, _, g = miepython.efficiencies_mx(1.5 - 0.01j, sizes)
        return float(np.vdot(qsca * g, math.pi * sizes**2))

    yield "100,000 mixed spheres", "mixed_spheres", "miepython", mixed
    solve = functools.partial(biased, sizes[:, None], [1.5 + 0.01j], sizes)
    yield "100,000 mixed spheres", "mixed_spheres", "scatrs", solve


def python_calls() -> Iterator[tuple[str, str, Callable[[], float], Callable[[], float]]]:
    """Each title and peer, with the peer's call and ours. Both give one number of the last point."""
    np, scatrs, miepython, cloak = map(importlib.import_module, ["numpy", "scatrs", "miepython", "cloak"])
    spheres = functools.partial(cloak.spheres, convention="physics", threads=1)
    x = 0.01 * 1e4 ** np.fmod(np.arange(100_000) * (1 + math.sqrt(5)) / 2, 1)
    yield (
        "100,000 mixed spheres",
        "scatrs",
        lambda: scatrs.mie.efficiencies(x, 1.5 + 0.01j).g[-1],
        lambda: spheres(x[:, None], n=1.5 + 0.01j, wavelength=2 * math.pi).asymmetry[-1],
    )
    w, radii, n = np.linspace(400e-9, 800e-9, 1000), np.array([100e-9, 150e-9]), np.array([2.4, 1.45]) + 0.01j
    sizes = np.outer(2 * math.pi / w, radii)
    yield (
        "core-shell spectrum",
        "scatrs",
        lambda: scatrs.layered.efficiencies(sizes, n).g[-1],
        lambda: spheres(radii, n=n, wavelength=w).asymmetry[-1],
    )
    yield (
        "  with derivatives",
        "scatrs",
        lambda: scatrs.layered.efficiencies(sizes, n, derivatives=True).g[-1],
        lambda: spheres(radii, n=n, wavelength=w, derivatives=("radii", "n")).asymmetry[-1],
    )
    yield (
        "one sphere, x = 10",
        "miepython",
        lambda: miepython.efficiencies_mx(1.5 - 0.01j, 10.0)[3],
        lambda: cloak.spheres(10.0, n=1.5 - 0.01j, wavelength=6.283185307179586).asymmetry,
    )


def import_time() -> float:
    """In microseconds, beyond NumPy's."""
    code = "import numpy, time; t = time.perf_counter(); import cloak; print(time.perf_counter() - t)"
    return 1e6 * min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(5))


def timer(work: Callable[[], float]) -> Callable[[], float]:
    """Gives a function that times one call, in microseconds."""
    work()  # This lets a just-in-time compiler finish.
    calls, _ = timeit.Timer(work).autorange()
    return lambda: timeit.timeit(work, number=calls) / calls * 1e6


def compare(program: Path, with_python: bool) -> None:
    # scattnlay's C++ prints as it works, so only the table keeps the real standard output.
    report = functools.partial(print, file=os.fdopen(os.dup(1), "w"), flush=True)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    report(", ".join(f"{peer} {version(peer)}" for peer in PEERS))
    report(f"{'workload':24}{'peer':11}{'theirs/us':>12}{'ours/us':>12}{'ratio':>8}{'difference':>12}")

    def row(title: str, peer: str, times: list[tuple[float, float]], ratio_of_results: float) -> None:
        theirs, own = (min(side) for side in zip(*times, strict=True))
        difference = abs(ratio_of_results - 1)
        report(f"{title:24}{peer:11}{theirs:12.1f}{own:12.2f}{theirs / own:8.1f}{difference:12.1e}")

    for title, name, peer, work in workloads(program):
        time = timer(work)
        runs = [(time(), ours(program, name)) for _ in range(3)]
        row(
            title,
            peer,
            [(theirs, run["real_time"] / 1e3) for theirs, run in runs],
            work() / runs[0][1]["result"],
        )
    if with_python:
        report(f"From Python, whose import takes {import_time() / 1e3:.0f} ms:")
        for title, peer, work, own_work in python_calls():
            time, own_time = timer(work), timer(own_work)
            row(title, peer, [(time(), own_time()) for _ in range(5)], work() / own_work())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--installed", action="store_true", help="use this Python's own packages")
    parser.add_argument("--python", action="store_true", help="time the Python package too")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    os.environ.update(MIEPYTHON_USE_JIT="1", NUMBA_NUM_THREADS="1", OMP_NUM_THREADS="1")
    if arguments.installed:
        compare(program, arguments.python)
        return
    folder = program.parent / "peers"
    venv.create(folder, with_pip=True)
    python = folder / "bin" / "python"
    checkout = [Path(__file__).resolve().parents[1]] if arguments.python else []
    subprocess.run([python, "-m", "pip", "install", "--quiet", "numba", *PEERS, *checkout], check=True)
    sys.exit(subprocess.run([python, __file__, *sys.argv[1:], "--installed"], check=False).returncode)


if __name__ == "__main__":
    main()
