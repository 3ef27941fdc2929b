"""Bad input ends with status 2, and a message with the file, the line, the key and the cure."""

import resource
import unittest

from program import COATED, SANITIZED, ProgramTest, ball

CLOAK = "cloak: {radius: 6 cm, transform: linear, layers: 4}\n"


class Errors(ProgramTest):
    def test_changed_lines(self):
        for old, new, *words in [
            ("frequency", "frequncy", "line 2: frequncy", "did you mean 'frequency'"),
            ("eps: 3", "epsilon: 3", "line 6: layers.2.material.epsilon", "did you mean 'eps'"),
            ("cylinder", "cilinder", "line 1: geometry", "did you mean 'cylinder'"),
            ("frequency: 8.5 GHz\n", "", "'frequency' is missing"),
            (", material: pec", "", "line 3: core", "'material' is missing"),
            ("4 cm", "2 cm", "line 6: layers.2.radius", "inside out"),
            ("4 cm", "4 cm, Radius: 5 cm", "line 6", "duplicate key"),
            ("4 cm", "4 cm, thickness: 5 cm", "line 6", "not both"),
            ("4 cm", "4 GHz", "layers.2.radius", "give a length"),
            ("4 cm", "1/2 lambda", "layers.2.radius", "wrong unit"),
            ("4 cm", ".nan", "layers.2.radius", "not a finite number"),
            ("4 cm", "1e999", "layers.2.radius", "too large"),
            ("4 cm", "$b", "layers.2.radius", "unknown parameter 'b'"),
            ("2.71 cm", "-1", "core.radius", "positive"),
            ("2.71 cm", "2,71 cm", "line 3", "decimal point"),
            ("8.5 GHz", "8,5 GHz", "line 2", "decimal point"),
            ("radius: 3", "radius:3", "line 5", "space after the colon"),
            ("2-0.1j", "2-0.1", "line 5: layers.1.material.eps", "complex"),
            ("{eps: 2-0.1j}", "pec", "line 5", "only a core"),
            ("{eps: 2-0.1j}", "{n: -2}", "line 5", "negative eps and mu"),
            ("{eps: 2-0.1j}", "{n: 2, eps: 4}", "line 5", "not both"),
            ("phi: 1, z: 1", "t: 1", "layers.2.material.mu.t", "r, phi and z"),
            (", z: 1", "", "layers.2.material.mu", "'z' is missing"),
            ("  - {radius: 3", "\t- {radius: 3", "line 5", "tabs"),
            ("pec}", "pec", "not valid YAML", "bracket"),
        ]:
            with self.subTest(new):
                self.refused(COATED.replace(old, new), "design.yml", *words)

    def test_added_lines(self):
        for more, *words in [
            ("frequency: 9 GHz", "duplicate key", "line 2"),
            ("wavelength: 3 cm", "not both"),
            ("incidence: {theta: 180}", "incidence.theta", "between 0 and 180"),
            ("incidence: {polarization: {tm: 0}}", "both 0"),
            ("output: {points: [[1, 2]]}", "output.points.1", "x, y and z"),
            ("parameters: {a: 1, a: 2}", "duplicate key"),
            ("parameters: {a: {min: 0, max: 1, scale: log}}", "parameters.a.scale"),
            ("sweep: {frequenzy: [1]}", "did you mean 'frequency'"),
            ("optimize: {method: psso}", "did you mean 'pso'"),
            ("host: &h {n: *h}", "own anchor"),
            (CLOAK.replace("6 cm", "3 cm"), "cloak", "larger than"),
            (CLOAK.replace("4", "2.5"), "cloak.layers", "whole number"),
            (CLOAK.replace("4", "continuous"), "virtual_radius"),
            (CLOAK.replace("4", "4, pairs: II"), "cloak.pairs", "high_first"),
            (CLOAK.replace("4", "4, exponent: 2"), "cloak.exponent", "concave_up"),
        ]:
            with self.subTest(more):
                self.refused(COATED + more, "design.yml: line 7", *words)

    def test_whole_files(self):
        self.refused("", "design.yml", "empty")
        self.refused(b"PK\x03\x04\0\0\0", "design.yml", "not a text file")
        self.refused('// a comment\n{"geometry": "sphere"}', "starts with #")
        self.refused(COATED + "---\n" + COATED, "second document")
        self.refused(self.folder / "absent.yml", "absent.yml", "cannot open")
        self.refused(self.folder, "directory")
        self.refused(ball("pec", CLOAK.replace("linear", "schurig")), "cloak.transform", "for cylinders")

    def test_what_a_command_lacks(self):
        free = COATED.replace("eps: 3", "eps: $e") + "parameters: {e: {min: 1, max: 2}}"
        self.refused(free, "line 7: parameters.e", "--set e=")
        self.refused(COATED, "nothing to sweep", command="sweep")
        self.refused(COATED, "no parameter is free", command="optimize")
        self.refused(COATED, "parameters", command="tolerance")
        self.refused(ball("pec"), "no invisibility band", command="bandwidth")

    def test_the_command_line(self):
        self.refused(COATED, "--set: frequncy", "did you mean", arguments=["--set", "frequncy=1"])
        self.refused(COATED, "count from 1 to 2", arguments=["--set", "layers.0.radius=1"])
        self.refused(COATED, "key=value", arguments=["--set", "frequency"])
        self.refused(COATED, "--csv", arguments=["--csv"])
        self.refused(COATED, "--threads", arguments=["--threads", "-1"])
        self.refused(COATED, ".png", arguments=["--plot", "picture.bmp"])
        self.refused(COATED, "would be lost", arguments=["-o", "./design.yml"])
        self.assertIn("did you mean 'solve'", self.call("slove", status=2).stderr)
        self.assertIn("did you mean 'schurig'", self.call("new", "shurig", status=2).stderr)


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


@unittest.skipIf(SANITIZED, "the sanitizers do not run under a cap on memory")
class Limits(ProgramTest):
    def test_past_a_limit(self):
        laughs = "a0: &a0 [x, x]\n" + "".join(
            f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}, *a{i}]\n" for i in range(28)
        )
        for name, design in {
            "size": COATED + "#" * (33 << 20),
            "brackets": "[" * 10_000_000,
            "brackets after a quoted hash": '["#", ' + "[" * 10_000_000,
            "indentation": "".join(" " * i + "a:\n" for i in range(500)),
            "dashes": "- " * 1_000_000,
            "values": "[" + "0," * 10_000_000,
            "lines": "- a\n" * 8_000_000,
            "no design": "some words of a log\n" * 1_500_000,
            "keys": "".join(f"k{i}: 1\n" for i in range(1_000_000)),
            "aliases": laughs,
            "aliases of long text": "a: &a " + "x" * 1_000_000 + "\nb: [" + "*a, " * 10_000 + "]",
            "layers": COATED + CLOAK.replace("4", "1e9"),
            "angles": COATED + "output: {angles: {from: 0, to: 180, step: 1e-9}}",
            "grid": COATED + "field: {points_per_side: 1e5}",
            "sweep": COATED + "sweep: {theta: &r {from: 1, to: 2, points: 1e10}, frequency: *r}",
            "size parameter": ball("pec").replace("1 cm", "1e9"),
        }.items():
            with self.subTest(name):
                self.refused(design, "design.yml", "limit", preexec_fn=cap_memory)

    def test_a_slip_in_a_long_file_has_its_line(self):
        rows = ["- {thickness: 1 nm, material: {n: 2}}  # it's one\n"] * 30_000
        for index, slip, words in [
            (29_999, "- {thickness: 1 nm]\n", "line 30006: this is not valid YAML"),
            (29_999, "- {thicknes: 1 nm}\n", "line 30006: layers.30000.thicknes"),
            (20, "- {thickness: 1 nm, material: {n: 2}\n", "line 28: this is not valid YAML"),
            (20, '- {thickness: "1 nm}\n', "line 27: the value that starts here"),
        ]:
            self.refused(ball("pec", "layers:\n" + "".join([*rows[:index], slip, *rows[index + 1 :]])), words)

    def test_100000_layers_load(self):
        rows = "".join(f"- {{radius: {1 + i / 1e5} cm, material: {{n: 2}}}}\n" for i in range(1, 100_001))
        self.call(
            "solve", self.file_of(ball("{n: 2}", "layers:\n" + rows)), "-o", "out.csv", preexec_fn=cap_memory
        )
        got = float((self.folder / "out.csv").read_text().splitlines()[1].split(",")[0])
        self.close(got, self.solve(ball("{n: 2}"), "core.radius=2cm")["scattering"], 1e-9)
