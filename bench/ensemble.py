#!/usr/bin/env python3
"""Times the spectrum of a lognormal aerosol against scatrs's Ensemble, on one core and at equal error.

    python3 bench/ensemble.py build/cloak

scatrs is installed into a virtual environment beside that program. Our time is that of the whole
`cloak sweep --json`. Each side gets the loosest tolerance at which its true error is within the aim.
The error is the largest over 200 wavelengths: relative in the extinction and the scattering, and
absolute in the asymmetry. The reference is scatrs's own, at a hundredth of the aim. cloak always
refines the backscatter too. scatrs does so only with --backscatter, which also counts its error.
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
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

AIM = 1e-6
WAVELENGTHS = [0.3e-6 + 2.2e-6 * i / 199 for i in range(200)]
TOLERANCES = [10 ** (-i / 3) for i in range(9, 25)]
Spectrum = list[list[float]]


class Aerosol(NamedTuple):
    name: str
    n: float
    k: float
    median: float
    gsd: float


AEROSOLS = [
    Aerosol("soot", 1.75, 0.44, 60e-9, 1.6),
    Aerosol("smoke", 1.52, 0.02, 100e-9, 1.6),
    Aerosol("dust", 1.53, 0.008, 500e-9, 2.0),
    Aerosol("sulphate", 1.43, 1e-8, 70e-9, 1.8),
]


def ours(program: Path, aerosol: Aerosol, tolerance: float) -> Spectrum:
    design = {
        "geometry": "sphere",
        "parameters": {"a": aerosol.median},
        "core": {"radius": "$a", "material": {"n": aerosol.n, "k": aerosol.k}},
        "distribution": {"a": {"kind": "lognormal", "gsd": aerosol.gsd}},
        "accuracy": AIM / 10,
        "averaging": {"tolerance": tolerance},
        "sweep": {"wavelength": WAVELENGTHS},
    }
    command = [str(program), "sweep", "-", "--json", "--threads", "1"]
    done = subprocess.run(command, input=json.dumps(design), capture_output=True, text=True, check=True)
    result = json.loads(done.stdout)
    return [result[key] for key in ("asymmetry", "extinction", "scattering", "backscatter")]


def theirs(aerosol: Aerosol, backscatter: bool, tolerance: float) -> Spectrum:
    scatrs = importlib.import_module("scatrs")
    particle = scatrs.Sphere(complex(aerosol.n, aerosol.k))
    ensemble = scatrs.Ensemble(particle, scatrs.LogNormal(aerosol.median, aerosol.gsd))
    result = ensemble.compute(WAVELENGTHS, rtol=tolerance, refine_backscatter=backscatter)
    columns = [result.g, result.c_ext, result.c_sca] + [result.c_back] * backscatter
    return [column.tolist() for column in columns]


def error_of(got: Spectrum, want: Spectrum) -> float:
    relative = [abs(g / w - 1) for k in range(1, len(want)) for g, w in zip(got[k], want[k], strict=True)]
    return max(relative + [abs(g - w) for g, w in zip(got[0], want[0], strict=True)])


def tuned(spectrum: Callable[[float], Spectrum], want: Spectrum) -> tuple[Callable[[], Any], float]:
    for tolerance in TOLERANCES:
        error = error_of(spectrum(tolerance), want)
        if error <= AIM:
            break
    return functools.partial(spectrum, tolerance), error


def compare(program: Path, backscatter: bool) -> None:
    print(f"{'aerosol':10}{'scatrs/ms':>11}{'error':>9}{'ours/ms':>10}{'error':>9}{'ratio':>7}")
    for aerosol in AEROSOLS:
        want = theirs(aerosol, backscatter, AIM / 100)
        peer, peer_error = tuned(functools.partial(theirs, aerosol, backscatter), want)
        own, own_error = tuned(functools.partial(ours, program, aerosol), want)
        slow, fast = math.inf, math.inf
        for _ in range(3):
            slow = min(slow, 1e3 * timeit.timeit(peer, number=1))
            fast = min(fast, 1e3 * timeit.timeit(own, number=1))
        row = f"{slow:11.1f}{peer_error:9.0e}{fast:10.1f}{own_error:9.0e}{slow / fast:7.1f}"
        print(f"{aerosol.name:10}{row}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--backscatter", action="store_true", help="hold the backscatter to the aim too")
    parser.add_argument("--installed", action="store_true", help="use this Python's own packages")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    os.environ.update(RAYON_NUM_THREADS="1", OMP_NUM_THREADS="1")
    if arguments.installed:
        compare(program, arguments.backscatter)
        return
    folder = program.parent / "peers"
    venv.create(folder, with_pip=True)
    python = folder / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "scatrs==0.3.0"], check=True)
    sys.exit(subprocess.run([python, __file__, *sys.argv[1:], "--installed"], check=False).returncode)


if __name__ == "__main__":
    main()
