"""What is accepted but may be a slip is named, on standard error and in the JSON."""

import json

from program import COATED, DESIGNS, ProgramTest, ball, example

COAT = """\
geometry: sphere
frequency: 10 GHz
parameters:
  t: {value: 3 mm, min: 1 mm, max: 4 mm}
core: {radius: 1 cm, material: pec}
layers: [{thickness: $t, material: {eps: 2-0.1j}}]
optimize: {max_evaluations: 20}
tolerance: {samples: 20}
bandwidth: {resolution: 0.01}
field: {points_per_side: 2}
sweep: {frequency: [9 GHz, 10 GHz]}
"""
TIED = COAT.replace("frequency: 10 GHz", "frequency: $f").replace("t: {v", "f: 10 GHz\n  t: {v")
TIED = TIED.replace("2-0.1j", "2 - 1j * 1 GHz / $f")
COMMANDS = ["solve", "field", "layers", "sweep", "bandwidth", "optimize", "tolerance"]


class WarningTest(ProgramTest):
    def warnings(self, design, command="solve", *arguments):
        done = self.call(command, self.file_of(design), "--json", *arguments)
        listed = json.loads(done.stdout).get("warnings", [])
        self.assertEqual(done.stderr.splitlines(), [f"cloak: warning: {line}" for line in listed])
        return listed

    def warns(self, design, command, arguments, *words):
        """Exactly one warning has all the words."""
        with self.subTest(f"{command} {arguments} {words}"):
            listed = self.warnings(design, command, *arguments)
            self.assertEqual(sum(all(word in line for word in words) for line in listed), 1, listed)


class Channel(WarningTest):
    def test_every_command_has_them_each_once(self):
        for command in COMMANDS:
            self.assertEqual(self.warnings(COAT, command), [])
            spare = ["--set", "parameters.spare={value: 1, min: 0, max: 2}"]
            (warning,) = self.warnings(COAT, command, *spare)
            self.assertIn("parameters.spare: nothing depends on it", warning)

    def test_the_starting_files_solve_without_any(self):
        for design in DESIGNS.glob("*.yml"):
            self.assertEqual(self.warnings(design), [], design)

    def test_a_slip_in_every_layer_is_summed_up(self):
        listed = self.warnings(
            ball("pec", "layers:\n" + "- {thickness: 1, material: vacuum}\n" * 300), "layers"
        )
        self.assertEqual((len(listed), listed[-1]), (201, "100 more warnings are left out"))

    def test_a_swept_parameter_keeps_the_key(self):
        design = ball("{n: $warnings}", "parameters: {warnings: 2, spare: 1}\nsweep: {warnings: [2, 3]}")
        self.assertEqual(self.json("sweep", design)["warnings"], [2, 3])


class BareNumbers(WarningTest):
    def test_among_numbers_with_units(self):
        for old, new, *words in [
            ("[9 GHz, 10 GHz]", "{from: 8, to: 12 GHz, points: 3}", "frequency.from", "8 Hz", "8 GHz"),
            ("[9 GHz, 10 GHz]", "[8, 9, 10 GHz]", "sweep.frequency.2", "9 GHz"),
            ("[9 GHz, 10 GHz]", "[8, 9]", "sweep.frequency.1", "8 GHz"),
            ("[9 GHz, 10 GHz]", "{from: 8 kHz, to: 9 kHz, step: 0.1}", "step", "0.1 kHz"),
            ("frequency: [9 GHz, 10 GHz]", "t: [1, 2]", "sweep.t.2", "2 m;"),
            ("frequency: [9 GHz, 10 GHz]", "t: {from: 1 cm, to: 5 cm, step: 0.02}", "step", "0.02 cm"),
            ("min: 1 mm, max: 4 mm", "min: 1, max: 4", "t.max", "4 m;", "4 mm"),
            ("min: 1 mm, max: 4 mm", "absolute_spread: 0.1", "absolute_spread", "0.1 mm"),
            ("{value: 3 mm, min: 1 mm, max: 4 mm}", "3", "layers.1.thickness", "'$t'", "3 cm"),
            ("$t,", "$t + 1,", "layers.1.thickness", "adds a number without a unit"),
            ("radius: 1 cm", "radius: 1", "core.radius", "1 mm"),
            ("2-0.1j", "{drude: {zero: 12 GHz, gamma: 0.1}}", "gamma", "0.1 GHz"),
            ("2-0.1j", "{debye: {eps_static: 80, tau: 9.2}}", "tau", "9.2 s;", "9.2 ps"),
            ("{samples: 20}", "{limit: 3}", "limit", "3 m^2", "3 mm^2"),
            ("sweep:", "output: {points: [[4 cm, 1, 0]]}\nsweep:", "points.1.2", "1 cm"),
            ("sweep:", "output: {angles: [0.5, 1 rad]}\nsweep:", "angles.1", "0.5 rad"),
        ]:
            self.assertIn(old, COAT)
            self.warns(COAT.replace(old, new), "layers", [], *words)

    def test_a_rate_in_a_design_of_wavelengths(self):
        design = ball("{eps: {drude: {zero: 9.6}}}").replace("frequency: 10 GHz", "wavelength: 500 nm")
        self.warns(design, "layers", [], "zero", "9.6 Hz", "9.6 eV")
        self.assertEqual(self.warnings(design.replace("9.6", "2.3e15"), "layers"), [])

    def test_a_swept_parameter_that_never_had_a_unit(self):
        design = COAT.replace("{value: 3 mm, min: 1 mm, max: 4 mm}", "0.003")
        self.warns(design, "sweep", ["--set", "sweep={t: [0.002, 2]}"], "sweep.t.2", "2 m;")

    def test_from_the_command_line(self):
        self.warns(COAT, "layers", ["--set", "t=4"], "--set: parameters.t.value", "4 mm")
        self.warns(COAT, "layers", ["--set", "t=4"], "4 m lies outside the bounds")
        self.warns(ball("pec"), "solve", ["--set", "frequency=9"], "9 Hz", "9 GHz")
        self.warns(ball("pec"), "layers", ["--set", "core.radius=2"], "2 cm")
        self.warns(COAT, "field", ["--half-width", "2"], "half_width", "2 m;")

    def test_si_that_fits_is_taken_in_silence(self):
        for setting in [
            "t=0.002",
            "core.radius=0.012",
            "frequency=9e9",
            "optimize.max_seconds=4",
            "sweep.frequency={from: 8e9, to: 12 GHz, step: 1e9}",
            "sweep={t: {from: 0, to: 2 mm, points: 3}}",
            "parameters.t={value: 1, min: 0.5 m, max: 2 m}",
        ]:
            listed = self.warnings(COAT, "layers", "--set", setting)
            self.assertEqual([line for line in listed if "no unit" in line], [], setting)

    def test_a_bare_step_does_not_start_hours_of_work(self):
        design = ball("pec", "sweep: {frequency: {from: 8 GHz, to: 9 GHz, step: 0.1}}")
        self.refused(design, "step", "1e+10 points", "0.1 GHz", command="sweep")


class Unused(WarningTest):
    def test_keys(self):
        cloak = "cloak={thickness: 1 cm, transform: linear, layers: 2, %s}"
        for command, setting, *words in [
            ("sweep", "unit=dBsm", "unit", "a table or a picture"),
            ("sweep", "conditioning=true", "conditioning", "ignored"),
            ("sweep", "frequency=3GHz", "the sweep replaces"),
            ("sweep", "sweep.frequency={from: 1 GHz, to: 2 GHz, points: 1}", "never reaches"),
            ("tolerance", "output.coefficients=true", "output.coefficients", "ignored"),
            ("tolerance", "tolerance.spread=500%", "500 %", "turns the sign"),
            ("tolerance", "parameters.t.spread=2", "200 %"),
            ("solve", "field.plane=yz", "field.plane", "cloak field"),
            ("solve", "tolerance.seed=2", "tolerance.seed", "ignored"),
            ("solve", "parameters.t={value: 3 mm, scale: log}", "scale", "without min and max"),
            ("solve", cloak % "pairs_for: TE", "pairs_for", "ignored"),
            ("solve", "core.radius=!inch 0.01", "'!inch'", "ignored"),
            ("field", "output.points=[[0, 0, 0]]", "output.points", "cloak solve"),
            ("layers", "accuracy=1e-6", "accuracy", "ignored"),
            ("optimize", "optimize.swarm.particles=10", "swarm", "auto"),
            ("optimize", "optimize.combine=worst", "combine", "one wave"),
            ("optimize", "optimize={method: pso, max_evaluations: 9, patience: 3}", "patience"),
            ("optimize", "optimize={method: pso, max_evaluations: 9, swarm: {neighbours: 3}}", "local_pso"),
            ("optimize", "optimize={method: clpso, max_evaluations: 9, swarm: {social: 1}}", "social pull"),
        ]:
            self.warns(COAT, command, ["--set", setting], *words)

    def test_errors_that_reach_no_parameter(self):
        self.warns(COAT, "tolerance", ["--spread", "1%", "--set", "parameters.t.spread=0.1"], "of its own")
        design = ball("{eps: 2 + $x}", "parameters: {x: 0}\ntolerance: {samples: 5}")
        self.warns(design, "tolerance", [], "parameters.x", "absolute_spread")

    def test_options(self):
        for command, arguments, words in [
            ("solve", ["--csv", "--coefficients"], "output.coefficients: it is ignored"),
            ("solve", ["--layer-absorption", "-o", "out.csv"], "output.layer_absorption: it is ignored"),
            ("solve", ["--csv", "--set", "output.points=[[0, 0, 0]]"], "output.points: it is ignored"),
            ("solve", ["--json", "-o", "out.csv"], "gets JSON"),
            ("solve", ["-o", "out.png"], "--plot draws"),
            ("solve", ["--plot", ""], "--plot: it is ignored"),
            ("tolerance", ["--csv", "--set", "tolerance.bins=5"], "bins: it is ignored"),
        ]:
            self.assertIn(words, self.call(command, self.file_of(COAT), *arguments).stderr)
        self.assertIn("no kind", self.call("new", "-o", "out.yml").stderr)


class Frozen(WarningTest):
    def test_a_material_that_uses_the_frequency_s_parameter(self):
        self.warns(TIED, "sweep", [], "$f does not follow the frequency", "sweep f")
        self.warns(TIED, "bandwidth", [], "$f does not follow")
        self.warns(TIED, "optimize", ["--set", "optimize.over.frequency=[9 GHz]"], "$f does not follow")
        self.warns(TIED, "solve", ["--set", "frequency=9GHz"], "old value of $f", "--set f=")
        self.assertEqual(self.warnings(TIED, "sweep", "--set", "sweep={f: [9 GHz]}"), [])

    def test_a_parameter_that_is_only_named_frequency(self):
        design = ball("{eps: 2 + $frequency / 1 GHz}", "parameters: {frequency: 1 GHz}\n")
        self.warns(design + "sweep: {frequency: [2 GHz]}", "sweep", [], "the wave stays")


class Bands(WarningTest):
    def test_constants_below_one_hold_over_no_band(self):
        coarse = ["--resolution", "0.01"]
        self.warns(example("schurig"), "bandwidth", coarse, "layer 1 has mu_r", "cannot hold over a band")
        self.warns(example("schurig"), "bandwidth", coarse, "only a lower bound")
        self.assertIn("at least 150 %", self.text("bandwidth", example("schurig"), *coarse))
        self.assertEqual(self.warnings(example("resonant"), "bandwidth"), [])

    def test_also_in_a_search(self):
        search = "optimize={maximize: bandwidth, max_evaluations: 5}"
        arguments = ["--set", search, "--set", "bandwidth.resolution=0.01"]
        self.warns(example("rings"), "optimize", arguments, "cannot hold over a band")


class Failures(WarningTest):
    def test_a_sweep_past_a_table_s_range_is_one_message(self):
        self.write("glass.csv", "frequency (GHz),n\n1,1.5\n5,1.5\n")
        design = ball("{file: glass.csv}", "sweep: {frequency: {from: 4 GHz, to: 104 GHz, points: 101}}")
        (warning,) = self.warnings(design, "sweep")
        for words in ["index 2 (frequency = 6 GHz)", "99 of 101 points", "index 100"]:
            self.assertIn(words, warning)
        done = self.call("sweep", self.file_of(design.replace("4 GHz,", "6 GHz,", 1)), status=2)
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertIn("no point", done.stderr)

    def test_each_cause_is_named(self):
        design = COATED.replace("eps: 3", "eps: 3 + $g * j").replace("4 cm", "$b")
        design += "parameters: {g: 0, b: 4 cm}\nsweep: {b: [2 cm, 4 cm], g: [0, 1, 2]}"
        self.assertEqual(len(self.warnings(design, "sweep")), 2)
