"""Every file of examples/designs gives its known result, and every picture is drawn."""

import math
import os
import shutil
import unittest

from program import DESIGNS, ProgramTest, example


class Examples(ProgramTest):
    def test_each_has_a_test(self):
        for design in DESIGNS.glob("*.yml"):
            self.assertTrue(hasattr(self, f"test_{design.stem.replace('-', '_')}"), design)
            self.assertRegex(self.text("solve", design), "scattering|scattered")

    def test_schurig(self):
        self.close(self.solve(example("schurig"))["gain"], 3.267, 2e-4)

    def test_cylinder(self):
        bare = self.solve(example("cylinder"), "layers=[]")
        self.assertLess(self.solve(example("cylinder"))["backscatter"], bare["backscatter"] / 2)

    def test_sphere(self):
        got = self.json("sweep", example("sphere"))
        rows = list(zip(got["extinction"], got["wavelength"], got["shell"], strict=True))
        peaks = [max(row for row in rows if row[2] == shell)[1] for shell in [7e-9, 10e-9, 15e-9]]
        self.assertTrue(1100e-9 > peaks[0] > peaks[1] > peaks[2] > 500e-9, peaks)

    def test_oblique(self):
        below, above = (self.solve(example("oblique"), f"theta={t}")["gain"] for t in [76.43, 76.45])
        self.assertTrue(below < 1 < above)

    def test_pairs(self):
        self.close(self.solve(example("pairs"))["scattering"] / math.pi, 0.02844, 2e-4)

    def test_continuous(self):
        rod = "geometry: cylinder\nwavelength: 3 cm\ncore: {radius: 1.5 mm, material: pec}"
        self.alike(self.solve(example("continuous")), self.solve(rod, "polarization=TE"), 1e-8)

    def test_luneburg(self):
        self.close(self.solve(example("luneburg"))["efficiencies"]["scattering"], 2.20338818668)

    def test_resonant(self):
        self.close(self.json("bandwidth", example("resonant"))["relative"], 0.002201, 5e-4)

    def test_rings(self):
        got = self.json("optimize", example("rings"), "--set", "ez=9", "--set", "optimize.target=0.02537")
        self.close(got["objective"] / 0.0542, 0.4678, 1e-3)
        self.assertEqual(got["parameters"]["a"], 0.0271)

    def test_broadband(self):
        brief = "optimize.max_evaluations=300"
        got = self.json("optimize", example("broadband"), "--set", brief, "--save", "best.yml")
        best = self.folder / "best.yml"
        self.close(self.json("bandwidth", best)["relative"], got["objective"], 1e-6)
        self.assertGreater(got["objective"], self.json("bandwidth", example("broadband"))["relative"])
        self.assertLessEqual(self.solve(best)["scattering"], 0.08)

    def test_measured(self):
        typed = self.solve(example("measured"), "layers.1.material={eps: 12-0.4j, mu: 1.5-1j}")
        self.alike(self.solve(example("measured")), typed)

    def test_jaumann(self):
        self.text(
            "optimize", example("jaumann"), "--set", "optimize.max_evaluations=300", "--save", "best.yml"
        )
        band = "sweep.frequency={from: 6 GHz, to: 14 GHz, step: 10 MHz}"
        echoes = self.json("sweep", self.folder / "best.yml", "--set", band)["backscatter"]
        self.assertLess(max(echoes), self.solve(example("jaumann"), "layers=[]")["backscatter"] / 60)

    def test_rcs(self):
        self.text("optimize", example("rcs"), "--save", "best.yml")
        best = self.folder / "best.yml"
        study = self.json("tolerance", best, "--samples", 2000)
        band = self.json("sweep", best, "--set", "sweep.frequency={from: 8 GHz, to: 12 GHz, points: 9}")
        self.close(study["nominal"], max(band["backscatter"]), 1e-8)
        self.assertLess(study["nominal"], self.solve(best, "layers=[]")["backscatter"] / 10)
        self.assertTrue(0.2 < study["yield"] < 1)
        self.assertEqual(study["warnings"], [])

    def test_strut(self):
        # The best design of docs/strut.md. A brief search from it must keep it.
        found = "spacer=foam jacket=ceramic10 t1=1.016mm t2=2.794mm n1=12 n2=18 line=0.39mm gap=0.15mm"
        settings = [f"--set={one}" for one in found.split()]
        got = self.json("optimize", example("strut"), *settings, "--set=optimize.max_evaluations=500")
        study = self.json("tolerance", example("strut"), *settings, "--samples", 1000)
        self.close(got["objective"], 1.98, 1e-3)
        self.close(study["nominal"], got["objective"])
        self.assertTrue(0.7 < study["yield"] < 0.85)
        self.assertEqual(got["warnings"] + study["warnings"], [])

    def test_nanoshell(self):
        got = self.json("sweep", example("nanoshell"), "--set", "sweep.wavelength.step=10nm")
        peak = got["extinction"].index(max(got["extinction"]))
        self.close(got["wavelength"][peak], self.solve(example("nanoshell"))["wavelength"], 0.01)
        self.close(got["multipoles"]["electric"]["extinction"][peak][0], got["extinction"][peak], 0.03)
        self.assertLess(self.solve(example("nanoshell"), "spread=0.1")["error_estimate"], 1e-6)

    def test_antenna(self):
        self.text("optimize", example("antenna"), "--save", "best.yml")
        angles = "output.angles={from: 0, to: 180, step: 2}"
        spoilt = self.solve(example("antenna"), angles)["pattern"]
        restored = self.solve(self.folder / "best.yml", angles)["pattern"]
        self.assertGreater(max(spoilt) / min(spoilt), 2.5)
        self.assertLess(max(restored) / min(restored), 1.2)

    def test_three_struts(self):
        gains = [self.solve(example("three-struts"), f"spacing={mm}mm")["gain"] for mm in (27, 66, 112)]
        for got, wanted in zip(gains, (1.57, 8.63, 2.16), strict=True):
            self.close(got, wanted, 0.01)
        self.text("optimize", example("three-struts"), "--save", "best.yml")
        self.assertLess(self.solve(self.folder / "best.yml")["extinction"], 0.0321)

    def test_emitter(self):
        best = self.json("optimize", example("emitter"), "--set", "output.own_yield=2 %")
        self.close(best["parameters"]["gap"], 7.481e-9, 1e-4)
        self.assertEqual(best["warnings"], [])
        perfect = self.solve(example("emitter"), "output.own_yield=1")
        self.close(perfect["quantum_yield"], perfect["radiated"] / perfect["emitted"])
        self.assertLess(self.solve(example("emitter"), "gap=1nm")["quantum_yield"], 0.02)

    def test_aerosol(self):
        got = self.solve(example("aerosol"))
        self.assertLessEqual(got["error_estimate"], 1e-6)
        self.close(got["legendre"][1], got["asymmetry"])
        self.close(got["phase_function"][-1], got["backscatter"] / got["scattering"])


class Pictures(ProgramTest):
    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_each_picture_has_its_labels(self):
        small_map = ["--set", "sweep.frequency.points=8", "--set", "sweep.loss.points=8"]
        for command, name, arguments, labels in [
            ("solve", "schurig", ["--title", "`echo run` 'a'"], ["bare", "dB", "`echo run` 'a'"]),
            ("solve", "sphere", ["--polar"], ["E-plane", "H-plane"]),
            ("sweep", "schurig", [], ["frequency (GHz)", "gain above 1"]),
            ("sweep", "sphere", ["--show", "extinction"], ["wavelength (nm)", "shell = 7 nm"]),
            ("sweep", "resonant", ["--show", "gain", *small_map], ["loss", "gain (dB)"]),
            ("field", "schurig", ["--flow", "--points-per-side", 31], ["x (cm)"]),
            ("solve", "schurig", ["--no-bare", "--unit", "dB lambda"], ["8.5 GHz, TM", "(dB λ)"]),
            ("solve", "aerosol", ["--show", "legendre"], ["order", "mean per particle"]),
            ("sweep", "rcs", ["--show", "backscatter", "--range", "-77:"], ["(dBsm)", "-70"]),
            ("sweep", "nanoshell", ["--show", "albedo,multipoles"], ["albedo", "magnetic extinction, n = 2"]),
            ("field", "nanoshell", ["--show", "enhancement", "--points-per-side", 31], ["|E|²"]),
            ("layers", "pairs", [], ["radius (m)"]),
            ("bandwidth", "resonant", [], ["band, 0.22 %"]),
            ("tolerance", "rings", ["--samples", 500], ["scattering width (cm)", "limit"]),
            ("optimize", "rings", ["--set", "optimize.max_evaluations=200"], ["evaluations"]),
        ]:
            with self.subTest(f"{command} {name}"):
                self.text(command, example(name), "--plot", "picture.svg", *arguments)
                for label in labels:
                    self.assertIn(label, (self.folder / "picture.svg").read_text())

    def test_without_gnuplot_the_numbers_are_still_written(self):
        bare_path = os.environ | {"PATH": str(self.folder)}
        done = self.call("solve", example("schurig"), "--plot", "picture.png", status=1, env=bare_path)
        self.assertIn("3.267", done.stdout)
        self.assertIn("install", done.stderr)
