#!/usr/bin/env python3
"""Checks that are run by hand: standards and levels, emulated processors, and the cost of compiling.

It needs g++, clang-19, libomp-19-dev, doctest-dev, g++-aarch64-linux-gnu and qemu-user, on x86-64.
"""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tools import INCLUDES, PRINTED, QUICK_START, SOURCE, WARNINGS, run

COMPILERS = ("g++", "clang++-19")
# Any two of standard, level, OpenMP and -march meet in all four ways.
FLAGS = (
    "-std=c++20 -O0",
    "-std=c++20 -O3 -fopenmp -march=native",
    "-std=c++2b -O0 -fopenmp -march=native",
    "-std=c++2b -O3 -fopenmp",
    "-std=c++2b -O3 -march=native",
)


def compilers(folder):
    """The quick start beside a second unit, which is compiled without these flags."""
    for compiler in COMPILERS:
        command = [compiler, *WARNINGS, *INCLUDES]
        run(*command, "-std=c++20", "-O1", "-c", SOURCE / "tests/package/second_unit.cpp", cwd=folder)
        for flags in FLAGS:
            run(*command, *flags.split(), QUICK_START, "second_unit.o", cwd=folder)
            printed = run(folder / "a.out")
            assert printed == "the second unit agrees\n" + PRINTED, printed
            print(f"ok  {compiler} {flags}", flush=True)


def emulated(folder):
    """The kernel's tests and the quick start on processors that this machine is not."""
    tests = [*sorted(SOURCE.glob("tests/kernel/*.cpp")), SOURCE / "tests/support/main.cpp"]
    (folder / "kernel.cpp").write_text("".join(f'#include "{file}"\n' for file in reversed(tests)))
    for compiler, *emulator in (
        ("aarch64-linux-gnu-g++", "qemu-aarch64"),
        ("g++", "qemu-x86_64", "-cpu", "Nehalem"),
    ):
        command = [compiler, "-std=c++20", "-O2", "-static", *WARNINGS, *INCLUDES, f"-I{SOURCE}/tests"]
        run(*command, QUICK_START, cwd=folder)
        assert run(*emulator, folder / "a.out") == PRINTED
        run(*command, f'-DCLOAK_SOURCE_DIR="{SOURCE}"', "kernel.cpp", cwd=folder)
        print(f"ok  {' '.join(emulator)}\n{run(*emulator, folder / 'a.out')}", flush=True)


def cost(folder):
    """The best of three builds of the quick start: with the whole library, with less, and precompiled."""
    narrow = folder / "narrow.cpp"
    headers = "<cloak/scatterer.hpp>\n#include <cloak/transform/schurig.hpp>"
    narrow.write_text(QUICK_START.read_text().replace("<cloak/cloak.hpp>", headers))
    ways = {
        "whole": [QUICK_START],
        "narrow": [narrow],
        "precompiled": [QUICK_START, "-DCLOAK_PRECOMPILED", "-DCLOAK_PRECOMPILED_SEARCH"],
    }
    for compiler, way in itertools.product(COMPILERS, ways):
        command = [compiler, "-std=c++20", "-O2", "-c", *INCLUDES, *ways[way]]
        trials = []
        for _ in range(3):
            _, status, used = os.wait4(subprocess.Popen(command, cwd=folder).pid, 0)
            assert status == 0
            trials.append((used.ru_utime + used.ru_stime, used.ru_maxrss / 1024))
        seconds, megabytes = min(trials)
        print(f"{compiler} {way}: {seconds:.1f} s of processor time, {megabytes:.0f} MB", flush=True)


def main():
    parts = {part.__name__: part for part in (compilers, emulated, cost)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as folder:
        for name in [only] if only else parts:
            parts[name](Path(folder))


if __name__ == "__main__":
    sys.exit(main())
