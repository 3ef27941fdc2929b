"""printed.py PROGRAM EXPECTED: checks what a release's C++ blocks print.

A number may be off by one in its last digit, or by the solver's accuracy. In the expected text, * stands
for anything, such as an error estimate or the wording of a message.
"""

import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

from results import TOLERANCE

NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)"
PROGRESS = re.compile(r"\d+ of \d+")  # How often it is reported depends on the machine.


def close(got, want):
    if want.lstrip("-").isdigit():
        return abs(float(got) - float(want)) <= 1e-9
    last_digit = 10.0 ** Decimal(want).as_tuple().exponent
    return abs(float(got) - float(want)) <= max(1.01 * last_digit, TOLERANCE * abs(float(want)))


def agrees(got, want):
    parts = re.split(NUMBER, want)
    found = re.fullmatch(NUMBER.join(re.escape(text).replace(r"\*", ".*") for text in parts[::2]), got)
    return bool(found) and all(map(close, found.groups(), parts[1::2]))


def main(program, expected):
    printed = subprocess.check_output([program], text=True).splitlines()
    lines = [line for line in printed if not PROGRESS.fullmatch(line)]
    pairs = zip(lines, Path(expected).read_text("utf-8").splitlines(), strict=True)
    wrong = [f"printed: {got}\n    was: {want}" for got, want in pairs if not agrees(got, want)]
    return "\n".join(wrong) or 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
