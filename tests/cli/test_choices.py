"""Choices, steps and constraints in a design file, and the table of what is to be built."""

import itertools
import math

from program import ProgramTest, example

ROD = """\
geometry: cylinder
frequency: 3 GHz
parameters:
  coat:
    value: glass
    choices: {wires: {eps: -2, tan_delta: 0}, thin wires: {eps: 0.3}, glass: {eps: 4.4, tan_delta: 0.02}}
  t1: {value: 508 um, min: 508 um, max: 5080 um, step: 508 um}
  t2: {value: 1 mm, choices: [4 mm, 0.5 mm, 1 mm]}
  cover: {value: none, choices: {none: none, mesh: {impedance: 300j}}}
core: {radius: 2 cm, material: {eps: 3}}
layers:
  - {thickness: $t1, material: $coat}
  - {thickness: $t2, material: {eps: 2.2}, sheet: $cover}
sweep:
  coat: [wires, thin wires, glass]
  t1: {from: 508 um, to: 5080 um, points: 10}
  t2: [4 mm, 0.5 mm, 1 mm]
  cover: [none, mesh]
"""


def limited(*constraints):
    return f"{ROD}optimize:\n  constraints: [{', '.join(constraints)}]\n"


class Choices(ProgramTest):
    def test_the_best_is_that_of_a_sweep_of_them_all(self):
        every = self.json("sweep", ROD)
        te = self.json("sweep", ROD, "--gain", "--set", "polarization=TE")["gain"]
        thin = [t1 + t2 <= 3.1e-3 for t1, t2 in zip(every["t1"], every["t2"], strict=True)]
        floor = (sorted(te)[-3] + sorted(te)[-2]) / 2
        quiet = [gain >= floor for gain in te]
        found = set()
        for design, allowed in [
            (ROD, [True] * len(te)),
            (limited("{of: $t1 + $t2, max: 3.1 mm}"), thin),
            (limited(f"{{of: gain, min: {10 * math.log10(floor)} dB, over: {{polarization: TE}}}}"), quiet),
        ]:
            got = self.json("optimize", design)
            best = min(itertools.compress(range(len(te)), allowed), key=every["scattering"].__getitem__)
            found.add(best)
            self.assertTrue(got["exhaustive"] and got["feasible"])
            self.close(got["objective"], every["scattering"][best])
            self.assertEqual(got["parameters"]["coat"], every["coat"][best])
            self.assertEqual(got["warnings"], [])
        self.assertEqual(len(found), 3)

    def test_a_saved_design_has_names_and_round_numbers(self):
        got = self.json("optimize", ROD, "--save", "best.yml")
        saved = self.folder / "best.yml"
        self.close(self.solve(saved)["scattering"], got["objective"])
        self.assertRegex(saved.read_text(), r"t1: \{value: \d+ um,")
        self.assertEqual(self.csv("optimize", ROD)[0]["coat"], got["parameters"]["coat"])
        self.alike(self.solve(ROD, "coat=thin wires"), self.solve(ROD, "layers.1.material={eps: 0.3}"))

    def test_a_constraint_that_cannot_be_met_is_named(self):
        design = limited("{of: $t1 * $t2, max: 9 mm^2}", "{of: $t1 + $t2, max: 0.6 mm}")
        got = self.json("optimize", design)
        self.assertFalse(got["feasible"])
        self.assertEqual([one["met"] for one in got["constraints"]], [True, False])
        self.assertIn("optimize.constraints.2", got["warnings"][0])
        self.assertRegex(self.text("optimize", design), r"1.008 mm +max 0.6 mm +not met")

    def test_a_named_choice_has_no_error(self):
        self.assertNotIn("coat", self.text("tolerance", ROD, "--samples", 10))

    def test_mistakes_are_refused(self):
        for setting, words in [
            ("coat=glas", "did you mean 'glass'"),
            ("parameters.t2.min=1mm", "choices"),
            ("parameters.t2.choices=[]", "expected a list"),
            ("parameters.t2.choices=[1 mm, 1 GHz]", "length"),
            ("parameters.t1.step=0 mm", "positive"),
            ("parameters.coat.spread=1%", "only to a parameter that is a number"),
            ("layers.1.material={eps: $coat}", "chooses a whole material"),
            ("layers.1.material=$t1", "chooses among materials"),
            ("layers.1.material=$cover", "is not a material"),
            ("sweep.coat=[1]", "not one of its choices"),
            ("distribution.coat={kind: uniform, min: 0, max: 1}", "no distribution"),
            ("optimize.constraints=[{of: gain}]", "a min or a max"),
            ("optimize.constraints=[{of: $t1, max: $t2}]", "move the $names"),
            ("optimize.constraints=[{of: $t1 * $gain, max: 1}]", "not on both"),
            ("optimize.constraints=[{of: $t1, max: 1 GHz}]", "length"),
            ("optimize.constraints=[{of: $t1 * $t2, max: 1 mm * 1 mm * 1 mm}]", "does not measure"),
            ("optimize.constraints=[{of: $t1, max: 1 mm, combine: mean}]", "on a result"),
        ]:
            with self.subTest(setting):
                self.refused(ROD, words, command="optimize", arguments=["--set", setting])


class LayerTable(ProgramTest):
    def test_lengths_are_round_and_in_the_typed_units(self):
        rows = self.csv("layers", ROD, "--set", "t2=0.5mm")
        self.assertEqual([row["thickness"] for row in rows], ["0.02", "0.000508", "5e-04"])
        self.assertEqual([row["radius_cm"] for row in rows], ["2", "2.0508", "2.1008"])
        self.assertEqual((rows[1]["thickness_um"], rows[1]["material"]), ("508", "glass"))
        self.assertEqual(rows[1]["eps_z_im"], "-0.088")
        self.assertIn("thickness (um)", self.text("layers", ROD))

    def test_sheets_are_shown(self):
        sheet = self.json("layers", ROD, "--set", "cover=mesh")["layers"][2]["sheet"]
        self.assertEqual(sheet, {"kind": "impedance", "impedance": {"phi": [0, 300], "z": [0, 300]}})
        strips = self.csv("layers", ROD, "--set", "layers.2.sheet={impedance: {z: 0}}")[2]
        self.assertEqual((strips["impedance_z_re"], strips["impedance_phi_re"]), ("0", ""))
        mesh = self.csv("layers", example("strut"))[1]
        self.assertEqual((mesh["sheet"], mesh["width_mm"]), ("mesh_grid", "0.3"))
        self.close(float(mesh["period_mm"]), 2 * math.pi * 9.27 / 16)
        self.close(float(mesh["cells"]), 16)
        self.assertIn("patch_grid", self.text("layers", example("strut")))
