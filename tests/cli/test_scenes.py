"""Sources and clusters in every command."""

import math

from program import ProgramTest

MAST = """\
geometry: cylinder
frequency: 3 GHz
parameters: {d: {value: 6 cm, spread: 1 %}, e: {value: 3, min: 1, max: 9}}
core: {radius: 1 cm, material: {eps: 5-1j}}
layers: [{radius: 1.5 cm, material: {eps: $e}}]
source: {kind: line, position: [-$d, 0]}
"""
BEAM = MAST.replace("{kind: line, position: [-$d, 0]}", "{kind: beam, waist: $d}")
EMITTER = """\
geometry: sphere
wavelength: 600 nm
core: {radius: 40 nm, material: {eps: -9-1.2j}}
source: {kind: dipole, position: [0, 0, 50 nm], direction: z}
"""
ROD = "core: {radius: 1 cm, material: {eps: 5-1j}}, layers: [{radius: 1.5 cm, material: {eps: $e}}]"
RODS = f"""\
geometry: cylinder
frequency: 3 GHz
parameters: {{d: {{value: 3 cm, min: 2 cm, max: 6 cm}}, e: 3}}
bodies:
  - {{positions: [[0, $d], [0, -$d]], name: strut, {ROD}}}
"""
DIMER = """\
geometry: sphere
wavelength: 1 m
parameters: {turn: 0}
bodies: [{positions: [[0, 0, -0.2], [0, 0, 0.2]], core: {radius: 0.1, material: {eps: 3-0.5j}}}]
incidence: {theta: $turn}
"""


class Sources(ProgramTest):
    def test_a_sweep_gives_what_each_solve_gives(self):
        output = "output: {angles: [0, 180], layer_absorption: true, quantities: [impedance_change]}\n"
        swept = self.json("sweep", MAST + output + "sweep: {d: [4 cm, 9 cm]}\n", "--gain")
        for index, distance in enumerate(("4cm", "9cm")):
            one = self.solve(MAST + output, f"d={distance}")
            self.assertNotIn("scattering", one)
            for key in ("emitted", "radiated", "absorbed", "scattered", "gain"):
                self.close(swept[key][index], one[key])
            self.close(swept["pattern"][index][1], one["pattern"][1])
            self.close(one["gain"], one["bare_scattered"] / one["scattered"])
            self.close(sum(one["layer_absorption"]), one["absorbed"])
            self.close(one["directivity"][0], one["pattern"][0] / one["radiated"])
            self.close(1 + one["impedance_change"][0][0], one["emitted"], 1e-9)

    def test_two_sources_in_opposite_phase_have_a_null_between_them(self):
        pair = "[{kind: line, position: [-$d, 2 cm]}, {kind: line, position: [-$d, -2 cm], strength: -1}]"
        pattern = self.solve(MAST + "output: {angles: [0, 60]}\n", f"source={pair}")["pattern"]
        self.assertLess(pattern[0], 1e-20 * pattern[1])

    def test_an_emitters_own_yield(self):
        r = self.solve(EMITTER, "output={own_yield: 20 %, angles: [0, 90]}")
        self.close(r["quantum_yield"], r["radiated"] / (r["emitted"] + 4))
        self.close(r["pattern"]["xz"][1], r["pattern"]["yz"][1])
        self.assertLess(r["pattern"]["xz"][0], 1e-20)

    def test_a_beam_takes_each_swept_polarisation(self):
        swept = self.json("sweep", BEAM + "sweep: {polarization: [TM, TE]}\n")["scattered"]
        self.assertGreater(abs(swept[0] / swept[1] - 1), 0.1)
        self.close(swept[1], self.solve(BEAM, "polarization=TE")["scattered"])

    def test_a_search_a_band_and_a_tolerance_study_are_about_the_scattered_power(self):
        best = self.json("optimize", MAST)
        self.close(best["objective"], self.solve(MAST, f"e={best['parameters']['e']!r}")["scattered"], 1e-8)
        for value in (1, 3, 9):
            self.assertLessEqual(best["objective"], self.solve(MAST, f"e={value}")["scattered"] * (1 + 1e-9))
        nominal = self.solve(MAST)["scattered"]
        study = self.json("tolerance", MAST, "--samples=200")
        self.close(study["nominal"], nominal)
        self.assertTrue(study["min"] < nominal < study["max"])
        band = self.json("bandwidth", MAST + f"bandwidth: {{limit: {1.05 * nominal}, resolution: 1e-3}}\n")
        self.close(self.solve(MAST, f"frequency={band['upper']!r}")["scattered"], 1.05 * nominal, 1e-7)

    def test_a_mean_over_positions(self):
        two = "distribution: {d: {kind: table, values: [4 cm, 9 cm], weights: [1, 3]}}\n"
        each = [self.solve(MAST, f"d={distance}")["emitted"] for distance in ("4cm", "9cm")]
        mean = self.solve(MAST + two, "output.angles=[180]")
        self.close(mean["emitted"], (each[0] + 3 * each[1]) / 4)
        self.close(mean["directivity"][0], mean["pattern"][0] / mean["radiated"])

    def test_a_phase_steers_an_array(self):
        def emitted(strength):
            second = f"{{kind: line, position: [-$d, 3 cm], strength: {strength}}}"
            sources = f"source=[{{kind: line, position: [-$d, 0]}}, {second}]"
            return self.solve(MAST, "parameters.p=90 deg", sources)["emitted"]

        self.close(emitted("exp(j * $p)"), emitted("1j"))

    def test_a_shielded_source_has_a_pattern_but_no_directivity(self):
        shield = "layers.1.sheet={impedance: 0}"
        r = self.solve(MAST, "d=1.2cm", shield, "output.angles=[0]")
        self.assertEqual((r["pattern"], r["directivity"]), ([0], [None]))

    def test_a_line_beside_a_beam_keeps_its_powers(self):
        both = self.solve(BEAM, "source=[{kind: line, position: [-$d, 0]}, {kind: beam, waist: $d}]")
        self.close(both["emitted"], both["radiated"] + both["absorbed"])

    def test_a_map_holds_the_source_and_has_no_value_there(self):
        fields = self.json("field", MAST, "--points-per-side=7")["fields"]
        self.close(fields[-1]["point"][0], 0.09)
        missing = [one["point"] for one in fields if one["E"][2] in (None, [None, None])]
        self.assertEqual(len(missing), 1)
        self.close(missing[0][0], -0.06)

    def test_refusals_name_the_key(self):
        self.refused(MAST + "incidence: {theta: 60}\n", "incidence.theta", "plane wave")
        self.refused(MAST + "incidence: {polarization: TE}\n", "magnetic")
        self.refused(MAST + "output: {multipoles: 2}\n", "output.multipoles")
        self.refused(MAST + "output: {quantities: [backscatter]}\n", "plane wave")
        self.refused(MAST.replace("line", "dipole"), "a cylinder takes a line or a beam")
        self.refused(MAST, "source", "surface of layer 1", arguments=["--set=d=1.5cm"])
        self.refused(MAST, "source", "loss", arguments=["--set=d=5mm"])
        self.refused(MAST + "output: {points: [[-6 cm, 0, 0]]}\n", "output.points", "source")
        self.refused(BEAM + "incidence: {polarization: {tm: 1, te: 1}}\n", "no mix")
        self.refused(EMITTER.replace("direction: z", "direction: [0, 0, 0]"), "direction")


class Bodies(ProgramTest):
    def test_one_body_anywhere_is_the_plain_solve(self):
        head = "geometry: cylinder\nfrequency: 3 GHz\nparameters: {e: 3}\noutput: {angles: [40]}\n"
        head += "incidence: {theta: 50, polarization: TE}\n"
        plain = self.solve(head + ROD.replace("}}, layers", "}}\nlayers"))
        moved = self.solve(head + f"bodies: [{{position: [7 cm, 2 cm], {ROD}}}]\n", "incidence.phi=25")
        self.alike(moved, plain, 1e-8)
        self.close(moved["gain"], plain["gain"], 1e-8)
        self.close(moved["bistatic"]["cross"][0], plain["bistatic"]["cross"][0], 1e-8)
        self.close(moved["efficiencies"]["scattering"], plain["efficiencies"]["scattering"], 1e-8)

    def test_a_sweep_gives_what_each_solve_gives(self):
        swept = self.json("sweep", RODS + "sweep: {d: [2 cm, 5 cm], polarization: [TM, TE]}\n", "--gain")
        one = self.solve(RODS, "d=5cm", "polarization=TE")
        self.close(swept["gain"][3], one["gain"])
        self.close(swept["body_absorption"][3][1], one["absorption"] / 2, 1e-8)

    def test_a_search_moves_the_bodies(self):
        best = self.json("optimize", RODS + "optimize: {minimize: backscatter}\n")
        swept = self.json("sweep", RODS + "sweep: {d: {from: 2 cm, to: 6 cm, points: 21}}\n")
        self.assertLessEqual(best["objective"], min(swept["backscatter"]) * (1 + 1e-7))

    def test_the_average_over_orientation_is_the_mean_of_all_waves(self):
        average = self.solve(DIMER, "output.orientation_average=true")["orientation_average"]
        nodes = {0.1834346424956498: 0.362683783378362, 0.525532409916329: 0.3137066458778873}
        nodes |= {0.7966664774136267: 0.2223810344533745, 0.9602898564975363: 0.1012285362903763}
        turns = f"sweep={{turn: {[math.degrees(math.acos(x)) for x in nodes]}}}"
        mean = 0
        for polarization in ("TM", "TE"):
            swept = self.json("sweep", DIMER, f"--set={turns}", f"--set=polarization={polarization}")
            mean += sum(w * value for w, value in zip(nodes.values(), swept["extinction"], strict=True)) / 2
        self.close(average["extinction"], mean, 1e-7)

    def test_a_source_among_bodies(self):
        r = self.solve(RODS, "source={kind: line, position: [0, 0]}")
        self.close(sum(r["body_absorption"]), r["absorbed"], 1e-8)
        self.close(r["gain"], r["bare_scattered"] / r["scattered"])

    def test_too_few_orders_earn_a_warning_in_every_command(self):
        design = RODS + "cluster: {max_order: 2}\nsweep: {e: [2, 3]}\ntolerance: {samples: 4}\n"
        for command in ("solve", "sweep", "tolerance", "optimize"):
            self.assertIn("max_order", " ".join(self.json(command, design)["warnings"]), command)

    def test_a_warning_covers_every_sample_and_every_particle(self):
        design = RODS.replace("value: 3 cm,", "value: 4 cm, absolute_spread: 2.4 cm,")
        design += "cluster: {max_order: 8}\nincidence: {polarization: TE}\ntolerance: {samples: 50}\n"
        self.assertEqual(self.solve(design)["warnings"], [])
        self.assertIn("max_order", self.json("tolerance", design)["warnings"][0])
        mean = self.solve(design, "distribution={d: {kind: table, values: [1.6 cm, 4 cm], weights: [1, 1]}}")
        self.assertIn("max_order", mean["warnings"][0])

    def test_a_sweep_turns_the_wave_on_spheres(self):
        swept = self.json("sweep", DIMER + "sweep: {theta: [0, 70], polarization: [TM, TE]}\n")["extinction"]
        self.close(swept[0], swept[1], 1e-8)
        self.close(swept[3], self.solve(DIMER, "turn=70", "polarization=TE")["extinction"])
        self.assertGreater(swept[2], 1.05 * swept[3])

    def test_the_directivity_has_a_mean_of_one(self):
        output = "output={angles: {from: 0, to: 354, step: 6}, quantities: [directivity]}"
        self.close(sum(self.solve(RODS, output, "theta=50", "phi=20")["directivity"]), 60, 1e-7)

    def test_layers_lists_each_body(self):
        design = RODS + "  - {position: [5 cm, 0], core: {radius: 2 mm, material: pec}}\n"
        for rows in (self.json("layers", design)["layers"], self.csv("layers", design)):
            self.assertEqual([row["body"] for row in rows], ["strut", "strut", "body 2"])
            self.assertEqual([float(row["radius"]) for row in rows], [0.01, 0.015, 0.002])

    def test_refusals_name_the_key(self):
        self.refused(RODS, "strut", "overlap", arguments=["--set=d=1cm"])
        self.refused(RODS, "strut", "gain", arguments=["--set=bodies.1.core.material.eps=2+1j"])
        self.refused(RODS + "core: {radius: 1, material: pec}\n", "core", "each body has its own")
        self.refused(RODS + "output: {layer_absorption: true}\n", "body_absorption")
        self.refused(RODS + "output: {orientation_average: true}\n", "spheres")
        self.refused(MAST + "cluster: {solver: direct}\n", "cluster", "there are none")
        self.refused(DIMER + "tolerance: {over: {theta: [0, 10]}}\n", "only 'sweep'", command="tolerance")
