"""Runs clang-tidy on every translation unit of a build, and fails if a C++ file is in none."""

import json
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Most of the time goes on templates that a unit never uses. These units read them all, for the
# sake of the library's own, and the others read only those that they instantiate.
IN_FULL = re.compile(r"/(precompiled|quick_start|cloak_reader)\b")
LAZILY = ["--extra-arg=-fdelayed-template-parsing", "--extra-arg=-Wno-delayed-template-parsing-in-cxx20"]


def tidy(build: str, unit: str) -> tuple[bool, set[Path]]:
    """Whether the unit is clean, and the files that it holds."""
    start = time.monotonic()
    command = ["clang-tidy-19", "--quiet", f"--config-file={ROOT}/.clang-tidy", "--extra-arg=-H"]
    command += [] if IN_FULL.search(unit) else LAZILY
    done = subprocess.run([*command, "-p", build, unit], capture_output=True, text=True)
    included = re.findall(r"^\.+ (.*)$", done.stderr, re.MULTILINE)
    print(
        f"{time.monotonic() - start:4.0f} s  {os.path.relpath(unit, ROOT)}\n{done.stdout}", end="", flush=True
    )
    if done.returncode:
        print(re.sub(r"^\.+ .*\n", "", done.stderr, flags=re.MULTILINE), flush=True)
    return done.returncode == 0, {Path(file).resolve() for file in [unit, *included]}


def main(build: str) -> int:
    units = sorted({entry["file"] for entry in json.loads(Path(build, "compile_commands.json").read_text())})
    units = [unit for unit in units if "site-packages" not in unit]  # nanobind's own sources
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda unit: tidy(build, unit), units))
    tracked = subprocess.check_output(["git", "ls-files", "*.cpp", "*.hpp"], cwd=ROOT, text=True)
    unseen = {ROOT / name for name in tracked.splitlines()}.difference(*(files for _, files in results))
    for file in sorted(unseen):
        print(f"{file}: no target compiles this, so clang-tidy has not seen it")
    return 0 if all(clean for clean, _ in results) and not unseen else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
