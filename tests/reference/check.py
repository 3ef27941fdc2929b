#!/usr/bin/env python3
"""Runs reference cases through the cloak program and compares the results.

Each line of a case file holds a name, a design, a tolerance and the expected result.
Cross sections are compared relative to their own size (absorption: to extinction),
patterns as amplitudes relative to their peak, fields relative to the largest field.
Backscatter is also compared relative to itself, with more slack.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
from pathlib import Path

from oracle.expand import expand

FIELD_SLACK = 10
BACKSCATTER_SLACK = 1e4
CROSS_SECTIONS = ("scattering", "extinction", "absorption")
POWERS = ("emitted", "radiated", "scattered", "absorbed")
SKIPPED = 77
BARE_ROD = {"geometry": "cylinder", "wavelength": 1, "core": {"radius": 1, "material": "pec"}}


class Refused(Exception):
    """The program gave no result."""


def read_cases(files):
    return [json.loads(line) for file in files for line in Path(file).read_text("utf-8").splitlines()]


def typed(value):
    value = complex(value)
    return f"{value.real!r}{value.imag:+}j" if value.imag else value.real


def same_numbers(design):
    """The very doubles that the oracle solved. An error estimate is that of a stack of numbers, and
    cannot know how a cloak's layers or a model's values were rounded elsewhere."""
    if {"distribution", "bodies"} & design.keys() or design.get("cloak", {}).get("layers") == "continuous":
        return design
    return json.loads(json.dumps(expand(design), default=typed))


def run(program, design, *flags):
    command = [program, "solve", "-", "--json", *flags]
    try:
        done = subprocess.run(command, input=json.dumps(design), capture_output=True, text=True, timeout=120)
    except subprocess.TimeoutExpired as problem:
        raise Refused("timed out") from problem
    if done.returncode:
        raise Refused(f"exit {done.returncode}: {done.stderr.strip()[:300]}")
    return json.loads(done.stdout)


def source_errors(got, want):
    powers = [key for key in POWERS if key in want]
    total = sum(want[key] for key in powers)
    found = {key: abs(got[key] - want[key]) / (total if key == "absorbed" else want[key]) for key in powers}
    if pattern := want.get("pattern"):
        cuts = (
            [(got["pattern"][k], pattern[k]) for k in pattern]
            if "xz" in pattern
            else [(got["pattern"], pattern)]
        )
        pairs = [pair for cut in cuts for pair in zip(*cut, strict=True)]
        found["pattern"] = max(abs(g - w) for g, w in pairs) / max(w for _, w in pairs)
    return found


def wave_errors(got, want):
    power = max(abs(want["extinction"]), want["scattering"])
    found = {"scattering": abs(got["scattering"] / want["scattering"] - 1)}
    found |= {key: abs(got[key] - want[key]) / power for key in ("extinction", "absorption")}
    rows = {"backscatter": ([got["backscatter"]], [want["backscatter"]])}
    rows |= {key: (got["bistatic"][key], row) for key, row in want.get("bistatic", {}).items()}
    peak = math.sqrt(max(value for _, row in rows.values() for value in row))
    for key, row in rows.items():
        found[key] = sum(abs(math.sqrt(g) - math.sqrt(w)) for g, w in zip(*row, strict=True)) / peak
    level = max(want["backscatter"], want["scattering"] / BACKSCATTER_SLACK)
    found["backscatter value"] = abs(got["backscatter"] - want["backscatter"]) / level / BACKSCATTER_SLACK
    if "asymmetry" in want:
        found["asymmetry"] = abs(got["asymmetry"] - want["asymmetry"])
    if "body_absorption" in want:
        found["body_absorption"] = math.dist(got["body_absorption"], want["body_absorption"]) / power
    return found


def errors(got, want):
    found = (wave_errors if "scattering" in want else source_errors)(got, want)
    for index, point in enumerate(want.get("fields", [])):
        for key, vector in point.items():
            size = max(1, *(math.hypot(*value) for value in vector))
            gap = sum(math.dist(g, w) for g, w in zip(got["fields"][index][key], vector, strict=True))
            found[f"{key}[{index}]"] = gap / size / FIELD_SLACK
    return {key: math.inf if math.isnan(error) else error for key, error in found.items()}


def wrong_values(case, got):
    found = errors(got, case["expected"])
    return ", ".join([f"{key} off by {e:.1e}" for key, e in found.items() if e > case["tolerance"]][:4])


def wrong_estimate(case, got):
    """The estimate must bound the error, and must not cry wolf."""
    found, estimate = errors(got, case["expected"]), got["error_estimate"]
    error = max(found[key] for key in (*CROSS_SECTIONS, *POWERS) if key in found)
    if not error <= estimate:
        return f"the error is {error:.1e}, but its estimate {estimate:.1e}"
    if estimate > 10 * case["tolerance"]:
        return f"the estimate {estimate:.1e} is useless beside an error of {error:.1e}"
    return ""


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program")
    parser.add_argument("files", nargs="*", default=sorted(Path(__file__).parent.glob("cases/*.jsonl")))
    parser.add_argument("--only", default="", help="run the cases whose name contains this text")
    parser.add_argument("--instruction-set", help=f"exits with {SKIPPED} if the machine lacks it")
    parser.add_argument("--estimates", action="store_true", help="check the error estimates instead")
    args = parser.parse_args()
    flags = ["--conditioning"] if args.estimates else []
    if args.instruction_set:
        flags += ["--instruction-set", args.instruction_set]
        try:
            run(args.program, BARE_ROD, *flags)
        except Refused as refusal:
            print(refusal)
            return SKIPPED if "not available" in str(refusal) else 1
    cases = [case for case in read_cases(args.files) if args.only in case["name"]]
    failed, estimates = 0, []
    for case in cases:
        try:
            design = same_numbers(case["design"]) if args.estimates else case["design"]
            got = run(args.program, design, *flags)
            reason = (wrong_estimate if args.estimates else wrong_values)(case, got)
            estimates.append(got["error_estimate"])
        except Refused as refusal:
            reason = str(refusal)
        if reason:
            failed += 1
            print(f"{case['name']}: {reason}")
    if args.estimates and estimates:
        print(f"median estimate {statistics.median(estimates):.1e}, largest {max(estimates):.1e}")
    print(f"{len(cases) - failed} passed, {failed} failed")
    return 1 if failed or not cases else 0


if __name__ == "__main__":
    sys.exit(main())
