"""Each way to give a material equals the constant that its formula gives."""

import json
import math
from pathlib import Path

from program import COATED, ProgramTest, ball

F = 10.0  # GHz


def lorentz(pole, zero, gamma):
    return 1 - (zero**2 - pole**2) / (F**2 - pole**2 - 1j * gamma * F)


def drude(zero, gamma, eps_inf=1):
    return eps_inf * (1 - zero**2 / (F**2 - 1j * gamma * F))


def conduction(sigma):
    return -1j * sigma / (2 * math.pi * F * 1e9 * 8.8541878188e-12)


def debye(eps_static, eps_inf, picoseconds, alpha=0):
    return eps_inf + (eps_static - eps_inf) / (1 + (2e-3j * math.pi * F * picoseconds) ** (1 - alpha))


class Materials(ProgramTest):
    def assert_eps(self, material, eps):
        want = self.solve(ball(f"{{eps: {{re: {eps.real!r}, im: {eps.imag!r}}}}}"))
        for convention in ["engineering", "physics"]:
            self.alike(self.solve(ball(material), f"convention={convention}"), want)

    def test_index_with_k(self):
        self.assert_eps("{n: 1.5, k: 0.2}", (1.5 - 0.2j) ** 2)

    def test_models(self):
        self.assert_eps("{eps: {lorentz: {pole: 8 GHz, zero: 9 GHz, gamma: 1 GHz}}}", lorentz(8, 9, 1))
        self.assert_eps("{eps: {drude: {zero: 20 GHz, gamma: 1 GHz, eps_inf: 3}}}", drude(20, 1, 3))

    def test_conductivity(self):
        self.assert_eps("{eps: 4, conductivity: 0.5 S/m}", 4 + conduction(0.5))
        self.assert_eps("{eps: {conductivity: 0.5}}", 1 + conduction(0.5))

    def test_loss_tangents(self):
        self.assert_eps("{eps: 3.66, tan_delta: 0.0037}", 3.66 * (1 - 0.0037j))
        self.assert_eps("{eps: 4, tan_delta: 0.1, conductivity: 0.5}", 4 - 0.4j + conduction(0.5))
        lossy = "{eps: {r: 2, t: 4}, tan_delta: $d, mu: 2, tan_delta_mu: 0.5}"
        magnetic = ball(lossy, "parameters: {d: 0.1}")
        self.alike(self.solve(magnetic), self.solve(ball("{eps: {r: 2-0.2j, t: 4-0.4j}, mu: 2-1j}")))
        self.refused(ball("{eps: 2-0.1j, tan_delta: 0.1}"), "a second time")
        self.refused(ball("{n: 2, tan_delta: 0.1}"), "tan_delta")
        self.refused(ball("{eps: 2, tan_delta_mu: 0.1}"), "mu")

    def test_relaxations(self):
        water = "{debye: {eps_static: 80.1, eps_inf: 4.9, tau: 9.2 ps}}"
        self.assert_eps(f"{{eps: {water}}}", debye(80.1, 4.9, 9.2))
        terms = f"{water}, {{debye: {{eps_static: 900, tau: 0.3 ns, alpha: 0.1}}}}, {{conductivity: 0.2}}"
        want = 4 + debye(80.1, 4.9, 9.2) - 4.9 + debye(900, 1, 300, 0.1) - 1 + conduction(0.2)
        self.assert_eps(f"{{eps: {{sum: {{background: 4, terms: [{terms}]}}}}}}", want)
        self.refused(ball("{eps: {debye: {eps_static: 80, tau: 9 ps, alpha: 1}}}"), "line 5", "alpha")
        self.refused(ball("{eps: {debye: {eps_static: 80, tau: 9 GHz}}}"), "line 5", "tau")

    def test_models_in_photon_units(self):
        mev, per_cm = 241.798924208492, 29.9792458  # GHz
        self.assert_eps("{eps: {drude: {zero: 1e-4 eV, gamma: 0.01 meV}}}", drude(0.1 * mev, 0.01 * mev))
        self.assert_eps("{eps: {lorentz: {pole: 1 cm-1, zero: 2 cm-1}}}", lorentz(per_cm, 2 * per_cm, 0))

    def test_sum(self):
        terms = (
            "{lorentz: {pole: 8 GHz, zero: 9 GHz, gamma: 1 GHz}}, "
            "{drude: {zero: 5 GHz, gamma: 2 GHz, eps_inf: 3}}, {conductivity: 0.1}"
        )
        want = 2 + lorentz(8, 9, 1) - 1 + drude(5, 2, 3) - 3 + conduction(0.1)
        self.assert_eps(f"{{eps: {{sum: {{background: 2, terms: [{terms}]}}}}}}", want)

    def test_resonators(self):
        self.assert_eps("{eps: {resonator: {model: lorentz, value: 0.3}}}", 0.3 + 0j)
        pole = 9 * math.sqrt(0.7 / (1.5**2 - 0.3))
        ring = "{model: lorentz, value: 0.3, frequency: 9 GHz, ratio: 1.5, loss: 0.01}"
        self.assert_eps(f"{{eps: {{resonator: {ring}}}}}", lorentz(pole, 1.5 * pole, 0.01 * pole))
        zero = F * math.sqrt(1 - 0.3 / 2)
        ring = "{model: drude, value: 0.3, eps_inf: 2, loss: 0.01}"
        self.assert_eps(f"{{eps: {{resonator: {ring}}}}}", drude(zero, 0.01 * zero, 2))

    def test_a_file_is_relative_to_the_design(self):
        self.write("sub/glass.csv", "wavelength;n;k\n10;1,5;0,2\n50;1,5;0,2\n")
        design = self.write("sub/design.yml", ball("{file: glass.csv, unit: mm}"))
        self.alike(self.solve(design), self.solve(ball("{n: 1.5-0.2j}")))
        self.refused(design, "line 3", "has data from", arguments=["--set", "frequency=1GHz"])
        self.refused(ball("{file: absent.csv}"), "line 5", "core.material.file", "absent.csv")

    def test_files_as_people_have_them(self):
        """Each is read right, or refused. Where either would do, cloak refuses."""
        for line in Path(__file__).with_name("material_files.jsonl").read_text("utf-8").splitlines():
            case = json.loads(line)
            with self.subTest(case["name"]):
                self.write(case["material"]["file"], case["text"])
                core = {"radius": "1 um", "material": case["material"]}
                design = json.dumps({"geometry": "sphere", **case["at"], "core": core})
                if case["must"] == "read":
                    core = self.json("layers", design)["layers"][0]
                    for key in ("eps", "mu"):
                        self.close(complex(*core[key]["r"]), complex(*case[key]), 1e-6)
                else:
                    self.refused(design, case["material"]["file"], case.get("word", ""), command="layers")

    def test_a_file_warns_of_what_it_does_not_use(self):
        self.write("board.csv", "f (GHz),Dk,Df,T (K)\n10,4,0.1,293\n")
        done = self.call("solve", self.file_of(ball("{file: board.csv}")), "--json")
        (warning,) = json.loads(done.stdout)["warnings"]
        self.assertIn("board.csv: the column 'T (K)' is not used", warning)
        self.assertIn(warning, done.stderr)

    def test_a_table_within_the_design(self):
        rows = r"liquid,T,f (GHz),eps\noil,20,10,2\nwater,20,10,60\nwater,25,10,62"
        self.assert_eps(f'{{table: "{rows}", select: [water, 25]}}', 62 + 0j)
        self.refused(ball(f'{{table: "{rows}"}}'), "line 5", "core.material.table", "select")

    def test_the_starting_file_with_a_table_needs_no_other(self):
        started = self.call("new", "measured").stdout
        self.alike(self.solve(started), self.solve(started, "layers.1.material={eps: 12-0.4j, mu: 1.5-1j}"))

    def test_slightly_lossy_host(self):
        design = ball("{n: 2}", "host: {n: 1.33, k: 1e-8}")
        self.refused(design, "line 6: host", "ignore_host_loss")
        self.alike(self.solve(design, "ignore_host_loss=true"), self.solve(design, "host={n: 1.33}"))

    def test_gain(self):
        design = COATED.replace("2-0.1j", "2+0.1j")
        self.refused(design, "line 5", "layer 1", "allow_gain", "physics")
        self.assertLess(self.solve(design, "allow_gain=true")["absorption"], 0)
        self.alike(self.solve(design, "convention=physics"), self.solve(COATED))

    def test_a_table_of_samples_equals_its_formula(self):
        samples = "[{radius: 0, material: {eps: $e}}, {radius: 10 mm, material: {eps: 1-0.5j}}]"
        table = self.solve(ball(f"{{profile: {samples}}}", "parameters: {e: 3}"))
        self.alike(table, self.solve(ball("{profile: {eps: 3 - (2 + 0.5j) * r / 1 cm}}")), 1e-9)
        short = samples.replace("10 mm", "9 mm")
        self.refused(ball(f"{{profile: {short}}}", "parameters: {e: 3}"), "line 3", "span")

    def test_mixed_polarization(self):
        tm, te, mix = (self.solve(COATED, f"polarization={p}") for p in ["TM", "TE", "{tm: 3, te: 4j}"])
        self.close(mix["scattering"], (9 * tm["scattering"] + 16 * te["scattering"]) / 25)
