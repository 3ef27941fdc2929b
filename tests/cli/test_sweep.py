"""sweep, and what long work does on a terminal and after Ctrl-C."""

import itertools
import json
import os
import pty
import signal
import subprocess
import unittest

from program import CLOAK, COATED, CROSS_SECTIONS, SANITIZED, ProgramTest, ball, example

VARIED = """\
geometry: cylinder
frequency: 8.5 GHz
parameters: {a: 2 cm, e: 3, h: 1, n: 3}
core: {radius: $a, material: {eps: $e - 0.1j}}
layers:
  - {thickness: 2 mm, material: {eps: 2}}
  - {thickness: $a / 10, material: {mu: {r: {drude: {zero: $e GHz}}, phi: 1, z: 1}}}
"""
CLOAKED = VARIED + "cloak: {radius: 6 cm, transform: linear, layers: $n}\n"
ENDLESS = COATED + "sweep: {frequency: {from: 1 GHz, to: 2 GHz, points: 1e11}}"


class Sweep(ProgramTest):
    def assert_like_solve(self, design, axes):
        got = self.json("sweep", f"{design}sweep: {json.dumps(axes)}", "--gain")
        got.pop("warnings", None)  # Not every design here uses every parameter.
        self.assertEqual(list(got), [*axes, *CROSS_SECTIONS, "gain"])
        for index, values in enumerate(itertools.product(*axes.values())):
            self.assertEqual(tuple(got[name][index] for name in axes), values)
            want = self.solve(design, *(f"{name}={value}" for name, value in zip(axes, values, strict=True)))
            self.alike({key: got[key][index] for key in CROSS_SECTIONS}, want)
            self.close(got["gain"][index], want["gain"])

    def test_each_point_is_what_solve_gives(self):
        self.assert_like_solve(VARIED, {"a": [0.01, 0.03], "e": [2, 5], "frequency": [7e9, 9e9]})
        self.assert_like_solve(VARIED, {"theta": [60, 90], "wavelength": [0.03]})
        self.assert_like_solve(VARIED + "host: {n: $h}\n", {"h": [1, 1.5], "e": [2, 5]})
        self.assert_like_solve(CLOAKED, {"n": [2, 5], "a": [0.01, 0.03], "frequency": [7e9, 9e9]})
        fixed_cloak = CLOAKED.replace("$a", "2 cm").replace("$n", "3")
        self.assert_like_solve(fixed_cloak, {"e": [2, 5]})

    def test_ranges(self):
        for written, want in [
            ("{from: 1, to: 2, points: 5}", [1, 1.25, 1.5, 1.75, 2]),
            ("{from: 0.1, to: 0.3, step: 0.1}", [0.1, 0.2, 0.3]),
            ("{from: 3, to: 0.5, step: 1}", [3, 2, 1]),
            ("{from: 1, to: 100, points: 3, scale: log}", [1, 10, 100]),
        ]:
            self.assertEqual(self.json("sweep", f"{VARIED}sweep: {{e: {written}}}")["e"], want)

    def test_photon_energies_and_wavenumbers(self):
        for written, heading, hertz in [
            ("{from: 1 eV, to: 2 eV, step: 500 meV}", "frequency (eV)", 1.5 * 2.417989242e14),
            ("[1 cm-1, 1.5 cm^-1, 2/cm]", "frequency (cm⁻¹)", 1.5 * 2.99792458e10),
        ]:
            design = ball("{n: 2}", f"sweep: {{frequency: {written}}}").replace("1 cm\n", "1 um\n")
            self.close(self.json("sweep", design)["frequency"][1], hertz, 1e-9)
            lines = self.text("sweep", design).splitlines()
            self.assertTrue(lines[0].startswith(heading), lines[0])
            self.assertEqual(lines[2].split()[0], "1.5")

    def test_formats_and_threads_agree(self):
        design = COATED + "sweep: {frequency: {from: 1 GHz, to: 2 GHz, points: 9000}}"
        rows = self.csv("sweep", design, "--gain", "--threads", 1)
        self.assertEqual(rows, self.csv("sweep", design, "--gain", "--threads", 2))
        for key, column in self.json("sweep", design).items():
            self.assertEqual([float(row[key]) for row in rows], column)
        self.assertRegex(self.text("sweep", design), r"absorption +least .* at frequency = 1 GHz")

    def test_a_bad_point_loses_no_other(self):
        design = self.file_of(VARIED + "sweep: {a: [1 cm, -1 cm, 2 cm]}")
        done = self.call("sweep", design, "--json")
        got = json.loads(done.stdout)
        self.assertEqual([value is None for value in got["scattering"]], [False, True, False])
        self.assertEqual([(f["index"], f["cause"]) for f in got["failures"]], [(1, "invalid_input")])
        self.assertIn("index 1 (a = -1 cm) failed: core", done.stderr)
        self.assertEqual(self.call("sweep", design, "--csv").stdout.splitlines()[2], "-0.01,,,,")

    @unittest.skipIf(SANITIZED, "slow")
    def test_long_json_passes_through_a_temporary_file(self):
        design = ball("{n: 2}", "sweep: {frequency: {from: 1 MHz, to: 2 MHz, points: 140000}}")
        got = self.json("sweep", design)["scattering"]
        self.assertEqual(len(got), 140_000)
        self.assertTrue(all(a < b for a, b in itertools.pairwise(got)))


class LongWork(ProgramTest):
    def start(self, *arguments, **streams):
        process = subprocess.Popen([CLOAK, *map(str, arguments)], cwd=self.folder, **streams)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def interrupt(self, *arguments):
        """Waits for the progress bar on a terminal, and then presses Ctrl-C."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start(*arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"})
        os.close(terminal)
        shown = b""
        while b"\033[K" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), -signal.SIGINT)

    def test_csv_streams_in_little_memory_without_a_bar(self):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = self.start("sweep", self.file_of(ENDLESS), "--csv", **pipes)
        for _ in range(20_000):
            self.assertEqual(process.stdout.readline().count(b","), 4)
        if not SANITIZED:
            with open(f"/proc/{process.pid}/status") as status:
                self.assertLess(int(status.read().split("VmHWM:")[1].split()[0]), 100_000)
        process.send_signal(signal.SIGINT)
        rest, errors = process.communicate()
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertTrue(rest.endswith(b"\n"))
        self.assertRegex(errors, rb"\Acloak: stopped after \d+ of [\d,]+ points\n\Z")

    def test_ctrl_c_keeps_the_finished_part_and_the_earlier_file(self):
        self.write("out.json", "good")
        self.interrupt("sweep", self.file_of(ENDLESS), "-o", "out.json")
        self.assertEqual((self.folder / "out.json").read_text(), "good")
        got = json.loads((self.folder / "out.partial.json").read_text())
        self.assertTrue(got["cancelled"])
        self.assertEqual(len(got["frequency"]), len(got["scattering"]))
        self.close(got["scattering"][0], self.solve(COATED, "frequency=1GHz")["scattering"])

    def test_ctrl_c_keeps_the_best_design(self):
        endless = "optimize={method: pso, max_evaluations: 1e11}"
        self.interrupt("optimize", example("rings"), "--set", endless, "--save", "best.yml", "-o", "out.json")
        got = json.loads((self.folder / "out.json").read_text())
        self.assertEqual(got["stop"], "cancelled")
        self.close(self.solve(self.folder / "best.yml")["scattering"], got["objective"])
