"""The key `sheet`, in each command."""

import math

from program import ProgramTest

GRID = "{patch_grid: {period: 3 mm, gap: $g}}"


def rod(sheet, more=""):
    return f"""\
geometry: cylinder
frequency: 10 GHz
incidence: {{polarization: TE}}
core: {{radius: 1 cm, material: pec}}
layers:
  - {{thickness: 2 mm, material: {{eps: 3}}, sheet: {sheet}}}
{more}"""


def mantle(sheet, more=""):
    core = f"{{radius: 1 cm, material: {{eps: 10}}, sheet: {sheet}}}"
    return f"geometry: sphere\nfrequency: 3 GHz\ncore: {core}\n{more}"


class Sheets(ProgramTest):
    def test_ways_to_type_one_value(self):
        want = self.solve(rod("{impedance: 50+100j}"))
        self.write("z.csv", "Freq [GHz],re,im\n9,40,90\n11,60,110\n")
        for sheet in [
            "{impedance: 50+100j ohm}",
            "{impedance: 0.05+0.1j kohm}",
            "{impedance: {re: 50 Ω, im: 100}}",
            "{impedance: {phi: 50+100j}}",
            "{admittance: 4-8j mS}",
            "{admittance: 1/(50 ohm + 100j ohm)}",
            "{impedance: {file: z.csv}}",
            f"{{phi: {{series_rlc: {{resistance: 50, inductance: {5 / math.pi} nH}}}}}}",
        ]:
            got = self.solve(rod(sheet))
            self.alike(got, want)
            self.assertEqual(got["warnings"], [], sheet)
        self.alike(self.solve(rod("{impedance: 50-100j}", "convention: physics")), want)

    def test_a_grid_follows_its_parameters_and_its_neighbours(self):
        for more in ("", "cloak: {thickness: 5 mm, transform: linear, layers: 2}\n"):
            design = rod(GRID, more + "parameters: {g: 0.2 mm, t: 1 mm, e: 2}\n")
            design = design.replace("2 mm, material: {eps: 3}", "$t, material: {eps: $e}")
            swept = self.json("sweep", design + "sweep: {g: [0.1 mm, 0.3 mm], t: [0.2 mm, 1 mm], e: [2, 5]}")
            for g, t, e, got in zip(swept["g"], swept["t"], swept["e"], swept["scattering"], strict=True):
                self.close(got, self.solve(design, f"g={g} m", f"t={t} m", f"e={e}")["scattering"])

    def test_the_gain_of_a_mantle_compares_with_the_core_without_it(self):
        design = mantle("{impedance: $x j}", "parameters: {x: {value: 100 ohm, min: 50 ohm, max: 500 ohm}}\n")
        bare = self.solve(mantle("{admittance: 0}"))["scattering"]
        got = self.solve(design)
        self.close(got["gain"], bare / got["scattering"])
        best = self.json("optimize", design + "optimize: {maximize: gain}", "--save", "best.yml")
        self.assertGreater(best["objective"], 10)
        self.close(bare / self.solve(self.folder / "best.yml")["scattering"], best["objective"], 1e-8)

    def test_tolerance_of_a_gap(self):
        design = rod(GRID, "parameters: {g: {value: 0.2 mm, absolute_spread: 20 um}}\n")
        study = self.json("tolerance", design, "--samples", 500)
        ends = sorted(self.solve(design, f"g={g} mm")["scattering"] for g in (0.18, 0.22))
        self.close(study["min"], ends[0], 1e-2)
        self.close(study["max"], ends[1], 1e-2)

    def test_the_circuit_that_bandwidth_offers_has_the_same_value(self):
        for value in ("1+175j", "-9000j"):
            design = mantle(f"{{impedance: {value}}}", "bandwidth: {limit: 1 m^2, resolution: 1e-2}")
            (warning,) = (one for one in self.json("bandwidth", design)["warnings"] if "causal" in one)
            self.alike(self.solve(mantle(warning.partition("frequency: ")[2])), self.solve(design), 1e-4)

    def test_a_coarse_grid_is_named_once_wherever_it_is_reached(self):
        design = rod(
            "{patch_grid: {period: $p, gap: 0.2 mm}}",
            "parameters: {p: {value: 3 mm, min: 2 mm, max: 4 mm}}\n",
        )
        self.assertEqual(self.solve(design)["warnings"], [])
        for command, more in [
            ("sweep", "sweep: {frequency: [30 GHz, 10 GHz]}"),
            ("sweep", "sweep: {p: [2 mm, 7 mm, 8 mm]}"),
            ("optimize", "optimize: {over: {frequency: [10 GHz, 40 GHz]}, max_evaluations: 50}"),
            ("tolerance", "tolerance: {over: {frequency: [10 GHz, 40 GHz]}, samples: 10}"),
        ]:
            warnings = self.json(command, design + more)["warnings"]
            self.assertEqual(sum("too coarse" in one for one in warnings), 1, more)

    def test_each_body_of_a_cluster_is_checked(self):
        core = "{radius: 2 cm, material: {eps: 3}, sheet: {patch_grid: {period: 9 mm, gap: 1 mm}}}"
        design = f"""geometry: cylinder
frequency: 10 GHz
bodies:
  - {{position: [0, 0], core: {{radius: 1 cm, material: pec}}}}
  - {{position: [0, 8 cm], core: {core}}}
"""
        (warning,) = self.solve(design)["warnings"]
        self.assertIn("body 2: core: its grid is too coarse", warning)

    def test_a_forgotten_unit_is_named(self):
        self.assertIn("nH", self.solve(rod("{series_rlc: {inductance: 2}}"))["warnings"][0])
        self.refused(rod("{graphene: {chemical_potential: 0.4, tau: 1 ps}}"), "0.4 eV")

    def test_refusals(self):
        for sheet, words in [
            ("377", "{impedance: 377}"),
            ("{impedance: -5}", "allow_gain"),
            ("{impedance: 4 mS}", "wrong unit"),
            ("{impedance: 1, admittance: 1}", "exactly one"),
            ("{impedence: 1}", "impedance"),
            ("{series_rlc: {inductance: 2 pF}}", "inductance"),
            ("{mesh_grid: {period: 1 mm, gap: 2 mm}}", "between 0 and its period"),
            ("{impedance: {table: '1 GHz, 5'}}", "none at"),
        ]:
            self.refused(rod(sheet), "line 6", words)
        self.refused(mantle("{impedance: {z: 0}}"), "one value")
        self.refused(mantle("{strip_grid: {period: 1 mm, gap: 0.1 mm}}"), "sphere")
