"""optimize, bandwidth and tolerance."""

import itertools
import statistics

from program import ProgramTest, example

COAT = """\
geometry: cylinder
frequency: 3 GHz
parameters:
  e: {min: 1, max: 30}
  t: {min: 1 mm, max: 4 mm}
core: {radius: 1 cm, material: {eps: 3}}
layers: [{thickness: $t, material: {eps: $e - 0.5j}}]
output: {angles: [30, 180]}
"""


class Optimize(ProgramTest):
    def search(self, block, design=COAT):
        """The result, and the file that it saves."""
        got = self.json("optimize", f"{design}optimize: {{patience: 4, {block}}}", "--save", "best.yml")
        return got, self.folder / "best.yml"

    def test_each_objective_is_what_solve_gives_for_the_saved_design(self):
        for block, of in {
            "minimize: extinction": lambda r: r["extinction"],
            "maximize: absorption": lambda r: r["absorption"],
            "minimize: backscatter": lambda r: r["backscatter"],
            "maximize: bistatic, angles: [30, 180], combine: worst": lambda r: min(r["bistatic"]["co"]),
            "maximize: $absorption / $extinction": lambda r: r["absorption"] / r["extinction"],
        }.items():
            with self.subTest(block):
                got, saved = self.search(block)
                self.close(of(self.solve(saved)), got["objective"], 1e-8)
                sign = 1 if block.startswith("min") else -1
                self.assertLess(sign * got["objective"], sign * of(self.solve(COAT, "e=12", "t=2mm")))

    def test_over_several_waves(self):
        over = "over: {frequency: [2 GHz, 3 GHz], theta: [70, 90], polarization: [TM, TE]}"
        for name, combine in [("mean", statistics.mean), ("worst", max)]:
            got, saved = self.search(f"{over}, combine: {name}")
            waves = itertools.product(["2GHz", "3GHz"], [70, 90], ["TM", "TE"])
            each = [
                self.solve(saved, f"frequency={f}", f"theta={t}", f"polarization={p}") for f, t, p in waves
            ]
            self.close(combine(r["scattering"] for r in each), got["objective"], 1e-8)

    def test_expected_under_tolerances(self):
        got, saved = self.search("maximize: absorption, tolerance: {spread: 5 %, samples: 200}")
        study = self.json(
            "tolerance", saved, "--set", "tolerance={of: absorption, spread: 5 %, samples: 5000}"
        )
        self.close(got["objective"], study["mean"], 0.01)

    def test_a_parameter_may_be_the_frequency(self):
        design = COAT.replace("3 GHz", "$f").replace(
            "parameters:", "parameters:\n  f: {min: 1 GHz, max: 2 GHz}"
        )
        got, saved = self.search("maximize: scattering", design)
        self.assertEqual(got["parameters"]["f"], self.solve(saved)["frequency"])
        self.close(self.solve(saved)["scattering"], got["objective"])

    def test_swarms_repeat_on_any_number_of_threads(self):
        for method in ["pso", "local_pso", "clpso"]:
            design = COAT + "optimize: {max_evaluations: 300, swarm: {particles: 10, walls: reflecting}}"
            one, two = (self.json("optimize", design, "--method", method, "--threads", n) for n in [1, 2])
            self.assertEqual(one, two)
            self.assertEqual((one["evaluations"], one["stop"]), (300, "max_evaluations"))

    def test_a_design_saved_elsewhere_finds_its_material_files(self):
        self.write("in/glass.csv", "frequency (GHz),n\n1,1.5\n5,1.5\n")
        self.write("out/other", "")
        design = self.write("in/design.yml", COAT.replace("{eps: 3}", "{file: glass.csv}"))
        rows = self.csv("optimize", design, "--save", "out/best.yml", "--set", "optimize.patience=2")
        self.close(self.solve(self.folder / "out/best.yml")["scattering"], float(rows[0]["objective"]))


class Bandwidth(ProgramTest):
    def test_the_gain_is_min_gain_at_both_edges(self):
        band = self.json("bandwidth", example("resonant"), "--set", "bandwidth.min_gain=1.5")
        for edge in ["lower", "upper"]:
            self.close(self.solve(example("resonant"), f"frequency={band[edge]}")["gain"], 1.5, 1e-7)
        self.close(band["relative"], (band["upper"] - band["lower"]) / 8.5e9)

    def test_an_edge_among_resonances_is_named(self):
        self.assertIn("among resonances", self.text("bandwidth", example("resonant"), "--set", "loss=0"))

    def test_no_band(self):
        (row,) = self.csv(
            "bandwidth", example("resonant"), "--set", "polarization=TE", "--set", "bandwidth.min_gain=9"
        )
        self.assertEqual((float(row["relative"]), row["lower_edge"]), (0, "no_band"))


class Tolerance(ProgramTest):
    def test_against_a_sweep_over_the_same_range(self):
        design = COAT.replace("{min: 1, max: 30}", "10").replace("$t", "2 mm")
        exact = self.json("sweep", design + "sweep: {e: {from: 9, to: 11, points: 2001}}")["scattering"]
        median = statistics.median(exact)
        got = self.json("tolerance", f"{design}tolerance: {{spread: 10 %, samples: 10000, limit: {median}}}")
        self.assertLess(abs(got["mean"] - statistics.mean(exact)), 4 * got["std"] / 100)
        self.close(got["std"], statistics.pstdev(exact), 0.03)
        self.close(got["yield"], 0.5, 0.04)
        self.close(got["quantiles"]["values"][3], median, 0.01)
        self.assertEqual(sum(got["histogram"]["counts"]), 10_000)
