"""Any result in any study: by name, in a unit, and as a mean over a distribution."""

import math

from program import COATED, ProgramTest

BEAD = """\
geometry: sphere
frequency: 10 GHz
parameters: {t: {value: 3 mm, min: 1 mm, max: 4 mm}}
core: {radius: 1 cm, material: {eps: 4-0.2j}}
layers: [{thickness: $t, material: {eps: 9-1j}}]
"""
OUTPUT = """\
output:
  angles: [20, 180]
  points: [[2 cm, 0, 1 mm]]
  multipoles: 2
  layer_absorption: true
  coefficients: true
  quantities: [albedo, bistatic, bare.extinction, reduction.backscatter, efficiencies.absorption, E_x_abs]
"""
DROP = """\
geometry: sphere
wavelength: 1 um
parameters: {a: 200 nm, s: 1.3}
core: {radius: $a, material: {n: 1.5, k: 0.02}}
distribution: {a: {kind: lognormal, gsd: $s}}
output: {angles: [30], legendre: 2}
"""


def leaves(value, path=()):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from leaves(item, (*path, key))
    else:
        yield path, value


def numbers(value):
    if isinstance(value, dict):
        value = list(value.values())
    return [x for item in value for x in numbers(item)] if isinstance(value, list) else [value]


class Sweeps(ProgramTest):
    def assert_point_is_solved(self, swept, index, solved, tolerance=1e-9):
        solved = dict(leaves(solved))
        for path, column in leaves(swept):
            if path in solved and path not in [("angles",), ("coefficients", "n"), ("error_estimate",)]:
                got, want = numbers(column[index]), numbers(solved[path])
                self.assertEqual(len(got), len(want), path)
                self.assertLessEqual(math.dist(got, want), tolerance * math.hypot(*want), path)

    def test_a_sweep_gives_all_that_output_asks_for(self):
        design = BEAD + OUTPUT + "  legendre: 3\nsweep: {frequency: [8 GHz, 10 GHz]}"
        swept, solved = self.json("sweep", design), self.solve(design)
        always = {"gain", "bare_scattering", "asymmetry", "radiation_pressure", "wavelength", "warnings"}
        self.assertEqual(set(solved) - set(swept), always | {"modes", "error_estimate"})
        self.assert_point_is_solved(swept, 1, solved)
        row = self.csv("sweep", design)[1]
        self.assertEqual(float(row["bistatic_h_plane_20"]), swept["bistatic"]["h_plane"][1][0])
        self.assertEqual(float(row["E_1_z_im"]), swept["fields"][1][0]["E"][2][1])
        self.assertIn("also gives bistatic", self.text("sweep", design))

        bare = self.solve(BEAD, "layers=[]")
        self.close(solved["bare"]["extinction"], bare["extinction"])
        self.close(solved["reduction"]["backscatter"], bare["backscatter"] / solved["backscatter"])
        self.close(solved["E_x_abs"][0], math.hypot(*solved["fields"][0]["E"][0]))
        self.close(solved["enhancement"][0], math.hypot(*numbers(solved["fields"][0]["E"])) ** 2)

    def test_over_the_polarisation(self):
        design = COATED + "output: {multipoles: 40}\nsweep: {polarization: [TM, TE, {tm: 1, te: 1j}]}"
        swept = self.json("sweep", design)
        self.assertEqual(swept["polarization"], ["TM", "TE", "TM 1 and TE 0+1j"])
        self.assert_point_is_solved(swept, 1, self.solve(design, "polarization=TE"))
        self.close(sum(swept["multipoles"]["extinction"][2]), swept["extinction"][2])

    def test_means_follow_a_swept_width(self):
        swept = self.json("sweep", DROP + "sweep: {s: [1, 1.3]}")
        self.assert_point_is_solved(swept, 0, self.solve(DROP, "distribution={}"))
        self.assert_point_is_solved(swept, 1, self.solve(DROP), 2e-6)
        self.assertLessEqual(max(swept["error_estimate"]), 1e-6)


class Means(ProgramTest):
    def test_a_table_weights_its_particles(self):
        got = self.solve(DROP, "distribution.a={kind: table, values: [100 nm, 300 nm], weights: [3, 1]}")
        small, large = (self.solve(DROP, "distribution={}", f"a={a}") for a in ["100nm", "300nm"])
        self.close(got["extinction"], (3 * small["extinction"] + large["extinction"]) / 4)
        forward = [one["asymmetry"] * one["scattering"] for one in (small, large)]
        self.close(got["asymmetry"] * got["scattering"], (3 * forward[0] + forward[1]) / 4)

    def test_a_spread_may_be_a_share(self):
        laws = [f"distribution.a={{kind: normal, std: {std}}}" for std in ["5%", "10nm"]]
        share, length = (self.solve(DROP, law) for law in laws)
        self.alike(share, length)

    def test_what_cannot_be_is_refused(self):
        for law, *words in [
            ("{kind: normal, std: 40 %}", "distribution", "a = -", "'min'"),
            ("{kind: lognormal, gsd: 0.3}", "distribution.a", "at least 1"),
            ("{kind: uniform, max: 1 um}", "needs min and max"),
            ("{kind: gamma, variance: 0.1, std: 3}", "a.std", "does not have it"),
        ]:
            self.refused(DROP, *words, arguments=["--set", f"distribution.a={law}"])
        design = DROP.replace("gsd:", "median: 1 um, gsd:") + "sweep: {a: [1 um, 2 um]}"
        self.refused(design, "has a distribution", command="sweep")

    def test_a_missed_tolerance_and_an_ignored_distribution_are_named(self):
        got = self.solve(DROP, "core.material={n: 1.33}", "a=10um", "averaging.max_solves=500")
        self.assertGreater(got["error_estimate"], 1e-6)
        self.assertIn("max_solves", got["warnings"][0])
        self.assertIn("take means", self.json("field", DROP, "--points-per-side", 2)["warnings"][0])


class Studies(ProgramTest):
    def test_a_search_takes_any_result_and_lists_its_cases(self):
        for block, of in {
            "maximize: enhancement": lambda r: r["enhancement"][0],
            "minimize: multipoles.magnetic.scattering, orders: 2": (
                lambda r: r["multipoles"]["magnetic"]["scattering"][1]
            ),
            "maximize: $asymmetry * $bare_extinction": lambda r: r["asymmetry"] * r["bare"]["extinction"],
        }.items():
            design = f"{BEAD}{OUTPUT}optimize: {{patience: 2, {block}}}"
            got = self.json("optimize", design, "--save", "best.yml")
            self.close(got["objective"], of(self.solve(self.folder / "best.yml")), 1e-8)
            self.close(got["cases"][0]["best"], got["objective"], 1e-8)
            self.close(got["start"], of(self.solve(design)), 1e-8)

    def test_a_case_that_is_worse_than_bare_is_shown(self):
        design = BEAD.replace("sphere", "cylinder").replace("10 GHz", "1 GHz")
        design += "optimize: {over: {polarization: [TM, TE]}, patience: 2}"
        bare = self.solve(design, "layers=[]", "polarization=TE")["scattering"]
        self.close(self.json("optimize", design)["cases"][1]["bare"], bare)
        self.assertRegex(self.text("optimize", design), r"TE .* worse than bare")
        self.assertIn("same 'over'", self.json("tolerance", design, "--samples", 5)["warnings"][0])

    def test_a_tolerance_study_lists_what_it_varies(self):
        block = "tolerance: {of: reduction.backscatter, limit: -90 dB, samples: 50, spread: 1 %}"
        got = self.json("tolerance", BEAD + block)
        self.assertEqual(got["yield"], 1)
        (varied,) = got["varied"]
        self.close(varied["absolute_spread"], 3e-5)
        self.assertRegex(self.text("tolerance", BEAD + block), r"t +3 mm +±0.03 mm \(1 %\)")

    def test_a_band_within_a_limit_in_any_unit(self):
        level = 10 * math.log10(self.solve(BEAD)["backscatter"]) + 1
        over_wavelength = level - 20 * math.log10(0.0299792458)
        for limit in [f"{level} dBsm", f"{level + 40} dB cm^2", f"{over_wavelength} dB lambda^2"]:
            band = self.json("bandwidth", f"{BEAD}bandwidth: {{of: backscatter, limit: {limit}}}")
            edge = band["lower" if band["lower_edge"] == "crossing" else "upper"]
            self.close(self.solve(BEAD, f"frequency={edge}")["backscatter"], 10 ** (level / 10), 1e-8)

    def test_names_and_units_that_cannot_be_are_refused(self):
        for setting, *words in [
            ("tolerance.of=blockage_width", "belongs to a cylinder"),
            ("tolerance.of=mueller", "mueller.s11"),
            ("tolerance.of=enhancement", "needs its points"),
            ("tolerance={of: amplitude.s1, angles: 0}", "s1_re"),
            ("tolerance={of: albedo, orders: 1}", "orders", "applies only"),
            ("tolerance={of: asymmetry, limit: 3 dB}", "no decibels"),
            ("output.quantities=[albedoo]", "did you mean 'albedo'"),
            ("unit=dB m", "dBsm"),
        ]:
            self.refused(BEAD, *words, arguments=["--set", setting])
        self.refused(BEAD + "unit: dBsm\ntolerance: {limit: -30}", "has no unit", "dBsm")


class Units(ProgramTest):
    def test_tables_have_the_design_s_unit(self):
        solved = self.solve(BEAD, "frequency=8GHz")
        echo = solved["backscatter"]
        for unit, want in [
            ("dBsm", 10 * math.log10(echo)),
            ("mm^2", 1e6 * echo),
            ("dB lambda^2", 10 * math.log10(echo / solved["wavelength"] ** 2)),
            ("efficiency", solved["efficiencies"]["backscatter"]),
        ]:
            swept = self.text("sweep", BEAD + "sweep: {frequency: [8 GHz]}", "--unit", unit)
            self.close(float(swept.splitlines()[1].split()[4]), want, 1e-4)
            single = self.text("solve", BEAD, "--set", "frequency=8GHz", "--unit", unit)
            self.close(float(single.split("backscatter")[1].split()[0]), want, 1e-4)
