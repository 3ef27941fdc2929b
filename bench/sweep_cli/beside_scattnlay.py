#!/usr/bin/env python3
"""Times `cloak sweep --json`, with its start and its printing, against scattnlay, on one core.

    python3 bench/sweep_cli/beside_scattnlay.py build/cloak

It needs `pip install scattnlay`. The spheres are those of sweep_cli.cpp, over ±5 % in frequency.
scattnlay solves an evenly spread sample of the points. Each side's best of five turns counts.
"""

from __future__ import annotations

import argparse
import importlib
import json
import math
import os
import subprocess
import tempfile
import time
from pathlib import Path

CASES = [(11, 5.0, 10.0, 100_000), (81, 6.3, 12.6, 20_000)]
SAMPLED = 100
FREQUENCY = 299_792_458 / (2 * math.pi)  # The wavenumber is 1.


def compare(program: Path, layers: int, first: float, last: float, points: int) -> str:
    np, scattnlay = map(importlib.import_module, ["numpy", "scattnlay"])
    radii, indices = np.linspace(first, last, layers), np.where(np.arange(layers) % 2, 1.45, 2.4)
    regions = [{"radius": r, "material": {"n": f"{n}-0.01j"}} for r, n in zip(radii, indices, strict=True)]
    band = {"from": 0.95 * FREQUENCY, "to": 1.05 * FREQUENCY, "points": points}
    design = {"geometry": "sphere", "core": regions[0], "layers": regions[1:], "sweep": {"frequency": band}}
    command = [str(program), "sweep", "-", "--json", "--threads", "1"]
    sizes = np.outer(np.linspace(0.95, 1.05, points)[::SAMPLED], radii)
    theirs, ours = math.inf, math.inf
    for _ in range(5):
        start = time.perf_counter()
        efficiencies = scattnlay.scattnlay(sizes, indices + 0.01j)[2]
        theirs = min(theirs, (time.perf_counter() - start) / len(sizes) * 1e6)
        with tempfile.TemporaryFile() as out:
            start = time.perf_counter()
            subprocess.run(command, input=json.dumps(design).encode(), stdout=out, check=True)
            ours = min(ours, (time.perf_counter() - start) / points * 1e6)
            out.seek(0)
            scattering = np.array(json.load(out)["scattering"][::SAMPLED])
    difference = np.max(abs(scattering / (efficiencies * math.pi * last**2) - 1))
    return f"{layers:6}{theirs:14.1f}{ours:10.2f}{theirs / ours:8.1f}{difference:12.1e}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    program = parser.parse_args().program.resolve()
    # scattnlay's C++ prints as it works, so only the table keeps the real standard output.
    with os.fdopen(os.dup(1), "w") as report:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        print(f"layers{'scattnlay/us':>14}{'ours/us':>10}{'ratio':>8}{'difference':>12}", file=report)
        for case in CASES:
            print(compare(program, *case), file=report, flush=True)


if __name__ == "__main__":
    main()
