#!/usr/bin/env python3
"""Compares the cloak program with the oracle on fresh random designs, and prints the error table.

A design passes if it meets 1e-10 as check.py measures it, or if its error is within ten times what
rounding its input does to the exact answer. Its error estimate must also bound its error.
"""

import argparse
import hashlib
import json
import math
import random
import sys
from collections import defaultdict
from pathlib import Path

from check import CROSS_SECTIONS, FIELD_SLACK, Refused, errors, run, same_numbers, typed
from draw import designs
from oracle.series import solve

TOLERANCE = 1e-10
DIGITS = 50
ROUNDED = {"wavelength", "radius", "eps", "mu", "r", "t", "phi", "z", "theta", "impedance"}


def exact(design, digits, cache):
    file = cache / (hashlib.sha256(json.dumps([design, digits]).encode()).hexdigest()[:24] + ".json")
    if not file.exists():
        file.write_text(json.dumps(solve(design, digits)))
    return json.loads(file.read_text())


def rounded(node, draw, key=""):
    """The design with each physical number moved by a unit in the last place."""
    if isinstance(node, dict):
        return {name: rounded(value, draw, name) for name, value in node.items()}
    if isinstance(node, list):
        return [rounded(value, draw) for value in node]
    if key not in ROUNDED or (key, node) == ("theta", 90):
        return node
    return typed(complex(node) * (1 + draw.choice([-1, 1]) * sys.float_info.epsilon))


def judge(design, got, cache):
    """The errors, what the conditioning allows, the exact result and the fault, if there is one."""
    want, allowed = exact(design, DIGITS, cache), TOLERANCE
    if max(errors(got, want).values()) > TOLERANCE:
        want = exact(design, 3 * DIGITS, cache)  # The oracle may have been the one at fault.
    found = errors(got, want)
    worst = max(found, key=found.get)
    for trial in range(3):
        if found[worst] > allowed:
            moved = exact(rounded(design, random.Random(trial)), 3 * DIGITS, cache)
            allowed = max(allowed, 10 * max(errors(moved, want).values()))
    error, fault = max(found[key] for key in CROSS_SECTIONS), ""
    if found[worst] > allowed:
        fault = f"{worst} off by {found[worst]:.1e}, where {allowed:.1e} is allowed"
    elif not error <= got["error_estimate"]:
        fault = f"the error is {error:.1e}, but its estimate {got['error_estimate']:.1e}"
    return found, allowed, want, fault


def peak_and_rms(values):
    return f"{max(values):.0e} | {math.hypot(*values) / len(values) ** 0.5:.0e}" if values else " | "


def print_table(results):
    """Errors are those of the well-conditioned designs. The others are counted, with their peak."""
    print("| regime | designs | far, peak | far, RMS | near, peak | near, RMS | ill-conditioned (peak) |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for regime, rows in results.items():
        far, near, ill = [], [], []
        for found, allowed in rows:
            if allowed > TOLERANCE:
                ill.append(max(found.values()))
                continue
            far.append(max(error for key, error in found.items() if "[" not in key))
            if fields := [error * FIELD_SLACK for key, error in found.items() if "[" in key]:
                near.append(max(fields))
        note = f"{len(ill)} ({max(ill):.0e})" if ill else ""
        print(f"| {regime} | {len(rows)} | {peak_and_rms(far)} | {peak_and_rms(near)} | {note} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("cache", type=Path, help="a folder for the oracle's answers and for faults.jsonl")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="run the designs whose name contains this text")
    parser.add_argument("--skip", nargs="*", default=[], help="leave out these regimes")
    args = parser.parse_args()
    args.cache.mkdir(parents=True, exist_ok=True)
    results, faults, count = defaultdict(list), [], 0
    for regime, name, design in designs(args.seed):
        if args.only not in name or regime in args.skip:
            continue
        count += 1
        try:
            found, allowed, want, fault = judge(
                design, run(args.program, same_numbers(design), "--conditioning"), args.cache
            )
            results[regime].append((found, allowed))
        except Refused as refusal:
            allowed, want, fault = TOLERANCE, exact(design, DIGITS, args.cache), str(refusal)
        if fault:
            print(f"{name}: {fault}", flush=True)
            faults.append({"name": name, "tolerance": allowed, "design": design, "expected": want})
    # In the form of the files in cases/, where a fault belongs once it is mended.
    (args.cache / "faults.jsonl").write_text("".join(json.dumps(case) + "\n" for case in faults))
    print_table(results)
    print(f"{count - len(faults)} passed, {len(faults)} failed")
    return 1 if faults or not count else 0


if __name__ == "__main__":
    sys.exit(main())
