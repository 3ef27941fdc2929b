"""Runs a release's commands on its design files, and compares the JSON with what that release printed."""

import argparse
import json
import shlex
import subprocess
import sys
from pathlib import Path

# Each of the two results may be off by the default accuracy.
TOLERANCE = 2e-10
# These say how an answer was reached, so only their form must stay.
EFFORT = {"modes", "error_estimate", "evaluations", "gradients", "history", "optima"}
# The members of these are accurate relative to the largest of them, as docs/accuracy.md defines.
GROUPS = {"amplitude", "bistatic", "mueller", "coefficients", "blockage_width", "eps", "mu"}
# These are sums that cancel, or fields in a shadow. Their errors are relative to the given size.
FLOORS = {"asymmetry": 1, "E": 1, "eta0_H": 1, "poynting": 1 / 376.73, "relative": 1}
LONGEST = 64


def thinned(value):
    """Of a long list of numbers, only the length and evenly spread items are kept."""
    if isinstance(value, dict):
        whole = ("coefficients", "history")  # Their lengths may change.
        return {key: item if key in whole else thinned(item) for key, item in value.items()}
    if isinstance(value, list) and len(value) > LONGEST and not isinstance(value[0], dict):
        items = [value[i * (len(value) - 1) // (LONGEST - 1)] for i in range(LONGEST)]
        return [f"{len(value)} items", *items]
    return value


def largest(value):
    if isinstance(value, dict):
        return largest([item for key, item in value.items() if key != "n"])
    if isinstance(value, list):
        return max(map(largest, value), default=0)
    return abs(value) if is_number(value) else 0


def scale_of(key, result):
    """The size against which the errors under this key are measured, or 0 for each number's own."""
    if key in ("absorption", "layer_absorption"):
        return largest(result["extinction"])
    return max(largest(result[key]), FLOORS.get(key, 0)) if key in GROUPS or key in FLOORS else 0


def is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def differences(got, want, where="", scale=0, tolerance=TOLERANCE):
    """Where `got` departs from `want`. It may have more keys. Without a tolerance only the form counts."""
    if isinstance(want, dict) and isinstance(got, dict):
        for key, item in want.items():
            if key not in got:
                yield f"{where}.{key} is gone"
            else:
                size = max(scale, scale_of(key, want))
                allowed = None if key in EFFORT else tolerance
                yield from differences(got[key], item, f"{where}.{key}", size, allowed)
    elif isinstance(want, list) and isinstance(got, list):
        if tolerance is not None and len(got) != len(want):
            yield f"{where} has {len(got)} items, and had {len(want)}"
        for index, pair in enumerate(zip(got, want, strict=False)):
            yield from differences(*pair, f"{where}[{index}]", scale, tolerance)
    elif is_number(want) and is_number(got):
        if tolerance is not None and not abs(got - want) <= tolerance * max(scale, abs(want)):
            yield f"{where} is {got}, and was {want}"
    elif got != want:
        yield f"{where} is {got!r}, and was {want!r}"


def by_order(result, orders):
    """The coefficients of these orders. Past a solve's last mode they are 0."""
    table = dict(result["coefficients"])
    present = table.pop("n")
    columns = {name: dict(zip(present, column, strict=True)) for name, column in table.items()}
    kept = {name: [column.get(n, [0, 0]) for n in orders] for name, column in columns.items()}
    return result | {"coefficients": {"n": orders, **kept}}


def search_differences(got, want):
    """A search's path turns on the last bits of its solves. It must end at a design that is as good."""
    yield from differences(got, want, tolerance=None)
    first, last = want["history"]["objective"][0], want["objective"]
    worse = (got["objective"] - last) * (1 if first >= last else -1)
    if worse > 1e-4 * abs(last):  # A search counts no smaller gain as progress.
        yield f".objective is {got['objective']}, and was {last}"


def compare(command, got, want):
    if command.startswith("optimize"):
        return list(search_differences(got, want))
    if "coefficients" in want and "coefficients" in got:
        got = by_order(got, want["coefficients"]["n"])
    return list(differences(got, want))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("release", type=Path, help="its folder")
    parser.add_argument("--record", action="store_true", help="write the results of a new release")
    parser.add_argument("--instruction-set", default="widest")
    arguments = parser.parse_args()

    def run(command):
        words = [arguments.program.resolve(), *shlex.split(command), "--json"]
        words += ["--instruction-set", arguments.instruction_set]
        return thinned(json.loads(subprocess.check_output(words, cwd=arguments.release / "designs")))

    commands = (arguments.release / "commands.txt").read_text("utf-8").splitlines()
    path = arguments.release / "results.jsonl"
    if arguments.record:
        with path.open("x", encoding="utf-8") as file:
            file.writelines(json.dumps(run(command), separators=(",", ":")) + "\n" for command in commands)
        return 0
    failed = 0
    for command, line in zip(commands, path.read_text("utf-8").splitlines(), strict=True):
        if found := compare(command, run(command), json.loads(line)):
            failed += 1
            print(f"cloak {command}", *found[:5], sep="\n  ")
    print(f"{len(commands) - failed} of {len(commands)} commands give the released results")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
