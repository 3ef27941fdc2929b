"""Runs the cloak program, named by the environment variable CLOAK, in a scratch folder."""

import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CLOAK = str(Path(os.environ.get("CLOAK", "build/cloak")).resolve())
DESIGNS = Path(__file__).resolve().parents[2] / "examples" / "designs"
# A sanitized program is slow, and reserves terabytes of address space.
SANITIZED = os.environ.get("CLOAK_SANITIZE") == "1"
CROSS_SECTIONS = ("scattering", "extinction", "absorption", "backscatter")

COATED = """\
geometry: cylinder
frequency: 8.5 GHz
core: {radius: 2.71 cm, material: pec}
layers:
  - {radius: 3 cm, material: {eps: 2-0.1j}}
  - {radius: 4 cm, material: {eps: 3, mu: {r: 0.5, phi: 1, z: 1}}}
"""


def example(name):
    return DESIGNS / f"{name}.yml"


def ball(material, more=""):
    return f"geometry: sphere\nfrequency: 10 GHz\ncore:\n  radius: 1 cm\n  material: {material}\n{more}"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def file_of(self, design):
        """A design is a path, or the contents of a file."""
        return design if isinstance(design, Path) else self.write("design.yml", design).name

    def call(self, *arguments, status=0, **options):
        command = [CLOAK, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def text(self, command, design, *arguments):
        return self.call(command, self.file_of(design), *arguments).stdout

    def json(self, command, design, *arguments):
        return json.loads(self.text(command, design, "--json", *arguments), parse_constant=self.fail)

    def csv(self, command, design, *arguments):
        return list(csv.DictReader(io.StringIO(self.text(command, design, "--csv", *arguments))))

    def solve(self, design, *settings):
        return self.json("solve", design, *(f"--set={setting}" for setting in settings))

    def refused(self, design, *words, command="solve", arguments=(), **options):
        done = self.call(command, self.file_of(design), "--json", *arguments, status=2, **options)
        self.assertEqual(done.stdout, "")
        for word in words:
            self.assertIn(word, done.stderr)

    def close(self, got, want, tolerance=1e-10):
        self.assertLessEqual(abs(got - want), tolerance * abs(want), f"{got} is not {want}")

    def alike(self, got, want, tolerance=1e-10):
        """The same four cross sections."""
        for key in CROSS_SECTIONS:
            scale = want["extinction"] if key == "absorption" else want[key]
            self.assertLessEqual(abs(got[key] - want[key]), tolerance * abs(scale), key)
