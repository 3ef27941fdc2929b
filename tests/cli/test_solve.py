"""solve, layers, field and new."""

import math

from program import COATED, CROSS_SECTIONS, ProgramTest, ball, example


def complexes(pairs):
    return [complex(*pair) for pair in pairs]


class Solve(ProgramTest):
    def test_a_cylinders_results_agree_with_each_other(self):
        design = COATED + "incidence: {theta: 70}\noutput: {angles: [0, 180]}"
        got = self.json("solve", design, "--coefficients", "--layer-absorption")
        k = 2 * math.pi / got["wavelength"]
        co, cross = (complexes(got["coefficients"][part]) for part in ["co", "cross"])
        self.assertEqual(got["coefficients"]["n"], list(range(-got["modes"], got["modes"] + 1)))
        self.close(4 / k * sum(abs(c) ** 2 for c in co + cross), got["scattering"])
        self.close(complex(*got["amplitude"]["co"][0]), sum(co))
        self.close(complex(*got["blockage_width"]), -2 / k * sum(co))
        self.close(got["bistatic"]["co"][1], got["backscatter"])
        self.close(got["efficiencies"]["extinction"], got["extinction"] / 0.08)
        self.close(got["layer_absorption"][1], got["absorption"], 1e-9)
        self.close(got["gain"] * got["scattering"], self.solve(design, "layers=[]")["scattering"])
        self.assertTrue(0 < got["error_estimate"] < 1e-9)

    def test_a_spheres_results_agree_with_each_other(self):
        got = self.json("solve", ball("{n: 2-0.1j}", "output: {angles: 40, coefficients: true}"))
        k = 2 * math.pi / got["wavelength"]
        n, a, b = (got["coefficients"][key] for key in "nab")
        total = sum((2 * n + 1) * (a[0] + b[0]) for n, a, b in zip(n, a, b, strict=True))
        self.close(2 * math.pi / k**2 * total, got["extinction"])
        self.close(got["radiation_pressure"], got["extinction"] - got["asymmetry"] * got["scattering"])
        s1, s2 = (complex(*got["amplitude"][key][0]) for key in ["s1", "s2"])
        self.close(got["mueller"]["s11"][0], (abs(s1) ** 2 + abs(s2) ** 2) / 2)
        self.close(got["bistatic"]["e_plane"][0], 4 * math.pi * abs(s2) ** 2 / k**2)
        self.assertNotIn("gain", got)

    def test_the_three_formats_agree(self):
        design = COATED + "output: {angles: [0, 90]}"
        want = self.solve(design)
        rows = self.csv("solve", design)
        self.assertEqual([float(row["co"]) for row in rows], want["bistatic"]["co"])
        for key in CROSS_SECTIONS:
            self.assertEqual(float(rows[0][key]), want[key])
        self.assertRegex(self.text("solve", design), rf"scattering +{100 * want['scattering']:.6g} cm")

    def test_the_gain_of_a_cloak_is_over_all_that_it_hides(self):
        got = self.solve(COATED + "cloak: {thickness: 4 cm, transform: linear, layers: 10}")
        self.close(got["bare_scattering"], self.solve(COATED)["scattering"])

    def test_pairs_are_made_for_their_own_polarization(self):
        design = COATED + "cloak: {radius: 8 cm, transform: linear, layers: 2, pairs: high_first}"
        for_te = self.json("layers", design, "--set", "polarization=TE")
        self.assertEqual(self.json("layers", design, "--set", "cloak.pairs_for=TE"), for_te)
        self.assertNotEqual(self.json("layers", design), for_te)


class Layers(ProgramTest):
    def test_the_schurig_rings(self):
        core, *rings = self.json("layers", example("resonant"), "--set", "loss=0")["layers"]
        self.assertEqual((core["kind"], len(rings)), ("pec", 10))
        for ring in rings:
            centre = (ring["inner_radius"] + ring["radius"]) / 2
            mu = (1 - 0.0271 / centre) ** 2
            self.close(complex(*ring["mu"]["r"]), mu)
            self.close(complex(*ring["eps"]["z"]), (5.89 / 3.18) ** 2)
            self.close(ring["pole"], 8.5e9 * math.sqrt((1 - mu) / (1.02**2 - mu)))
        rows = self.csv("layers", example("resonant"), "--set", "loss=0")
        self.assertEqual(float(rows[1]["mu_r_re"]), rings[0]["mu"]["r"][0])
        self.assertRegex(self.text("layers", example("schurig")), r"\n10 +5.89 +0.318 ")

    def test_a_graded_region_is_sampled(self):
        for row in self.csv("layers", example("luneburg")):
            self.close(float(row["eps_t_re"]), 2 - (float(row["sampled_at"]) / 0.1) ** 2)


class Field(ProgramTest):
    def test_a_map_holds_the_fields_of_its_points(self):
        flags = ["--points-per-side", 5, "--half-width", "7cm"]
        cut = self.json("field", COATED, *flags)["fields"]
        self.assertEqual(
            (len(cut), cut[0]["point"], cut[4]["point"]), (25, [-0.07, -0.07, 0], [0.07, -0.07, 0])
        )
        points = self.solve(COATED, f"output.points={[p['point'] for p in cut]}")["fields"]
        for got, want, row in zip(cut, points, self.csv("field", COATED, *flags), strict=True):
            self.close(complex(*got["E"][2]), complex(*want["E"][2]), 1e-9)
            self.assertEqual(float(row["E_z_im"]), got["E"][2][1])

    def test_the_scattered_part(self):
        total, scattered = (
            self.json("field", ball("{n: 2}"), "--points-per-side", 3, "--part", part)["fields"][3]
            for part in ["total", "scattered"]
        )
        self.assertEqual(total["point"], [-0.02, 0, 0])
        self.close(complex(*total["E"][0]) - complex(*scattered["E"][0]), 1)


class Habits(ProgramTest):
    def test_new(self):
        kinds = [line.split()[0] for line in self.call("new").stdout.splitlines()[2:]]
        self.assertGreaterEqual(len(kinds), 10)
        for kind in kinds:
            self.assertEqual(self.call("new", kind).stdout, example(kind).read_text())
        self.call("new", "sphere", "-o", "mine.yml")
        self.call("new", "cylinder", "-o", "mine.yml", status=2)
        self.assertEqual((self.folder / "mine.yml").read_text(), example("sphere").read_text())

    def test_help_and_version(self):
        self.assertRegex(self.call("--version").stdout, r"cloak \d+\.\d+\.\d+\ninstruction set: \w+")
        for command in ["solve", "sweep", "field", "layers", "bandwidth", "optimize", "tolerance", "new"]:
            self.assertIn(f"Examples:\n  cloak {command}", self.call(command, "--help").stdout)

    def test_a_failed_run_leaves_the_earlier_file(self):
        self.write("out.csv", "good")
        design = self.file_of(COATED + "sweep: {frequency: [-1, -2]}")
        self.call("sweep", design, "-o", "out.csv", status=2)
        self.assertEqual((self.folder / "out.csv").read_text(), "good")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"design.yml", "out.csv"})
        self.assertIn("cannot write", self.call("solve", design, "-o", "no/out.csv", status=1).stderr)
