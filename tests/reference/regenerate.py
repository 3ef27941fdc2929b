#!/usr/bin/env python3
"""Computes the expected results of case files afresh with the oracle, and says how far they moved."""

import argparse
import json
from pathlib import Path

from check import errors, read_cases
from oracle import bodies, distribution, series, source


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--digits", type=int, default=50)
    parser.add_argument("--write", action="store_true", help="save the new results")
    args = parser.parse_args()
    for file in args.files:
        cases, moved = read_cases([file]), (0, "")
        for case in cases:
            kinds = {"bodies": bodies, "distribution": distribution, "source": source}
            solve = next((kind for key, kind in kinds.items() if key in case["design"]), series).solve
            fresh = solve(case["design"], max(args.digits, case.get("digits", 0)))
            moved = max(moved, (max(errors(fresh, case.get("expected", fresh)).values()), case["name"]))
            case["expected"] = fresh
        print(f"{file}: moved by at most {moved[0]:.1e} ({moved[1]})", flush=True)
        if args.write:
            file.write_text("".join(json.dumps(case) + "\n" for case in cases), "utf-8")


if __name__ == "__main__":
    main()
