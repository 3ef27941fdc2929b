"""The program in a shell: redirections, links, full disks and signals."""

import json
import os
import pty
import shlex
import signal
import subprocess
import unittest

from program import CLOAK, COATED, ProgramTest

ENDLESS = COATED + "sweep: {frequency: {from: 1 GHz, to: 2 GHz, points: 1e11}}"


class Files(ProgramTest):
    def shell(self, line, status=0):
        self.file_of(COATED)
        script = line.replace("cloak", shlex.quote(CLOAK))
        done = subprocess.run(["sh", "-c", script], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_an_open_file_is_added_to(self):
        os.symlink("/dev/stdout", self.folder / "link")
        want = "before\n" + self.text("solve", COATED) + "after\n"
        for middle in [
            "/dev/stdout >> log",
            "/dev/stderr 2>> log",
            "/dev/fd/5 5>> log",
            "link >> log",
            "log >> log",
        ]:
            with self.subTest(middle):
                self.shell(f"echo before > log; cloak solve design.yml -o {middle}; echo after >> log")
                self.assertEqual((self.folder / "log").read_text(), want)
        self.shell("{ echo before; cloak solve design.yml -o /dev/stdout; echo after; } > log")
        self.assertEqual((self.folder / "log").read_text(), want)
        self.shell("cloak new sphere -o /dev/stdout >> log")
        self.assertEqual((self.folder / "log").read_text(), want + self.call("new", "sphere").stdout)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_an_error(self):
        for line in [
            "new >",
            "new sphere >",
            "--help >",
            "--version >",
            "solve design.yml >",
            "solve design.yml -o",
        ]:
            self.assertIn("cannot write", self.shell(f"cloak {line} /dev/full", status=1).stderr)

    def test_hard_links_stay_linked(self):
        for old in ["short", "long" * 50_000]:
            first = self.write("first", old)
            self.shell("ln -f first second; cloak solve design.yml -o second")
            self.assertTrue(first.samefile(self.folder / "second"))
            self.assertEqual(first.read_text(), self.text("solve", COATED))
        self.assertEqual(sorted(os.listdir(self.folder)), ["design.yml", "first", "second"])

    def test_a_hard_link_to_the_design_is_refused(self):
        self.assertIn(
            "would be lost", self.shell("ln design.yml out; cloak solve design.yml -o out", 2).stderr
        )


class Signals(ProgramTest):
    def start(self, *command, **options):
        """Returns once the progress bar shows that the work is under way."""
        self.screen, terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        environment = os.environ | {"TERM": "xterm"}
        process = subprocess.Popen(command, cwd=self.folder, stderr=terminal, env=environment, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        os.close(terminal)
        self.await_bar()
        return process

    def await_bar(self):
        while b"\033[K" not in os.read(self.screen, 1000):
            pass

    def test_each_leaves_the_finished_part_and_then_kills(self):
        for number in [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]:
            with self.subTest(number):
                heed = {"preexec_fn": lambda number=number: signal.signal(number, signal.SIG_DFL)}
                process = self.start(CLOAK, "sweep", self.file_of(ENDLESS), "-o", "out.json", **heed)
                process.send_signal(number)
                self.assertEqual(process.wait(), -number)
                self.assertEqual(sorted(os.listdir(self.folder)), ["design.yml", "out.json"])
                self.assertTrue(json.loads((self.folder / "out.json").read_text())["cancelled"])
                (self.folder / "out.json").unlink()

    def test_an_ignored_signal_stays_ignored(self):
        ignore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_IGN)}
        process = self.start(CLOAK, "sweep", self.file_of(ENDLESS), "-o", "out.csv", **ignore)
        # The program dies by the first signal that it heeds.
        process.send_signal(signal.SIGINT)
        self.await_bar()
        self.await_bar()
        process.send_signal(signal.SIGTERM)
        self.assertEqual(process.wait(), -signal.SIGTERM)

    def test_a_killed_run_leaves_no_draft(self):
        try:
            os.close(os.open(self.folder, os.O_TMPFILE | os.O_WRONLY))
        except (AttributeError, OSError):
            self.skipTest("needs files without a name")
        process = self.start(CLOAK, "sweep", self.file_of(ENDLESS), "-o", "out.csv")
        process.kill()
        process.wait()
        self.assertEqual(os.listdir(self.folder), ["design.yml"])
