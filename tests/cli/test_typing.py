"""The same design gives the same result, however it is typed and saved."""

import codecs
import json

from program import COATED, ProgramTest, ball


class Typing(ProgramTest):
    def assert_same(self, *replacements):
        want = self.solve(COATED)
        for old, new in replacements:
            with self.subTest(new):
                self.assertIn(old, COATED)
                self.assertEqual(self.solve(COATED.replace(old, new)), want)

    def test_units(self):
        lengths = [
            "2.71cm",
            "27.1 mm",
            "27100 um",
            "27100 µm",
            "27100μm",
            "2.71e7 nm",
            "0.0271",
            "2.71\xa0cm",
        ]
        self.assert_same(*[("2.71 cm", length) for length in lengths])
        self.assert_same(*[("8.5 GHz", f) for f in ["8500MHz", "0.0085 THz", "8.5e9", "'8.5e6 kHz'"]])

    def test_complex_numbers(self):
        forms = ["2 - 0.1i", "(2-0.1j)", "2-j0.1", "2−0.1j", "{re: 2, im: -0.1}", "(4-0.2j)/2"]
        self.assert_same(*[("2-0.1j", form) for form in forms])

    def test_letter_case(self):
        self.assert_same(("geometry: cylinder", "Geometry: CYLINDER"), ("pec", "PEC"), ("phi", "Phi"))
        self.refused(COATED.replace("GHz", "ghz"), "line 2", "did you mean 'GHz'")

    def test_encodings(self):
        text = COATED.replace("2.71 cm", "27100 µm")
        want = self.solve(text)
        for saved in [
            codecs.BOM_UTF8 + text.encode(),
            text.encode("utf-16"),
            text.encode("utf-16-be"),
            text.encode("cp1252"),
            text.replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            text.replace("  - ", "\xa0\xa0- "),
            f"%YAML 1.2\n---\n{text}...\n",
        ]:
            self.assertEqual(self.solve(saved), want)

    def test_json_and_standard_input(self):
        design = {"geometry": "sphere", "frequency": 1e10, "core": {"radius": 0.01, "material": {"n": 2}}}
        printed = self.call("solve", "-", "--json", input=json.dumps(design, indent="\t")).stdout
        self.assertEqual(json.loads(printed), self.solve(ball("{n: 2}")))

    def test_file_names_keep_their_characters(self):
        want = self.solve(ball("{n: 2}"))
        for name in ["glass\xa0n.csv", "a,\xa0b:\xa0.csv", "\U0001f600 µ.csv"]:
            self.write(name, "frequency (GHz),n\n1,2\n50,2\n")
            self.write(name.replace("\xa0", " ") + ("" if "\xa0" in name else "x"), "not this one")
            for written in [json.dumps(name), f'"{name}"', f"'{name}'"]:
                self.alike(self.solve(ball(f"{{file:\xa0{written}}}")), want)
        self.alike(self.solve(ball("{file: glass\xa0n.csv}")), want)
        self.write("only plain.csv", "frequency (GHz),n\n1,2\n50,2\n")
        self.alike(self.solve(ball('{file: "only\xa0plain.csv"}')), want)

    def test_a_minus_after_cm_still_subtracts(self):
        for length in ["2.81 cm-1 mm", "2.81cm-1mm", "2.81 cm-1*1 mm", "2.72 cm-100 um"]:
            self.alike(self.solve(COATED.replace("2.71 cm", length)), self.solve(COATED))
        self.refused(COATED.replace("frequency: 8.5 GHz", "wavelength: 500 cm-1"), "under 'frequency'")

    def test_lengths_in_wavelengths_stay_fixed_in_a_sweep(self):
        design = "geometry: sphere\nwavelength: 2 cm\ncore: {radius: 0.5 lambda, material: {n: 2}}\n"
        swept = self.json("sweep", design + "sweep: {frequency: [10 GHz]}")
        self.close(swept["scattering"][0], self.solve(ball("{n: 2}"))["scattering"])

    def test_thickness(self):
        self.alike(self.solve(COATED.replace("radius: 4 cm", "thickness: 1 cm")), self.solve(COATED))

    def test_aliases_and_merges(self):
        layers = "layers:\n- &a {thickness: 1 mm, material: {n: 3}}\n- *a\n- {<<: *a, thickness: 2 mm}"
        one = "layers: [{thickness: 4 mm, material: {n: 3}}]"
        self.alike(self.solve(ball("pec", layers)), self.solve(ball("pec", one)))

    def test_version(self):
        self.assertEqual(self.solve("version: 1\n" + COATED), self.solve(COATED))
        self.refused("version: 2\nnew_key: 1\n" + COATED, "line 1", "newer release")

    def test_settings(self):
        for setting, old, new in [
            ("layers.2.material.mu.r=0.7", "r: 0.5", "r: 0.7"),
            ("wavelength=3 cm", "frequency: 8.5 GHz", "wavelength: 3 cm"),
            ("layers.2.thickness=5mm", "radius: 4 cm", "thickness: 5 mm"),
            ("core.material={n: 2}", "pec", "{n: 2}"),
            ("polarization=TE", "core:", "incidence: {polarization: TE}\ncore:"),
        ]:
            self.assertEqual(self.solve(COATED, setting), self.solve(COATED.replace(old, new)))
        for declared in ["5", "{min: 1, max: 9}", "{value: 5}"]:
            design = COATED.replace("eps: 3", "eps: $e") + f"parameters: {{e: {declared}}}"
            self.assertEqual(self.solve(design, "e=1", "e=3"), self.solve(COATED))
