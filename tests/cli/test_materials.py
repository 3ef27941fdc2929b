"""Each way to give a material equals the constant that its formula gives."""

import math

from program import COATED, ProgramTest, ball

F = 10.0  # GHz


def lorentz(pole, zero, gamma):
    return 1 - (zero**2 - pole**2) / (F**2 - pole**2 - 1j * gamma * F)


def drude(zero, gamma, eps_inf=1):
    return eps_inf * (1 - zero**2 / (F**2 - 1j * gamma * F))


def conduction(sigma):
    return -1j * sigma / (2 * math.pi * F * 1e9 * 8.8541878188e-12)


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
