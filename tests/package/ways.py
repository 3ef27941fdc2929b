"""Builds and runs the quick start outside the checkout, in each way that docs/install.md offers."""

import json
import os
import platform
import re
import shutil
from pathlib import Path

from tools import (
    CMAKE,
    CXX,
    INCLUDES,
    PRINTED,
    QUICK_START,
    SOURCE,
    WARNINGS,
    InFolder,
    attempt,
    copy_of_source,
    run,
)

SEARCHED = "2.536 cm, gain 5.01\n"


class Consumer(InFolder):
    def configure(self, *options, action=run):
        project = self.folder / "project"
        shutil.copytree(SOURCE / "tests/package/consumer", project, dirs_exist_ok=True)
        shutil.copy(QUICK_START, project)
        return action(CMAKE, "-S", project, "-B", self.folder / "build", *options)

    def repository(self):
        """The working tree as a repository of its own, so that uncommitted work is tested too."""
        copy = copy_of_source(self.folder / "cloak")
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in ("init --initial-branch=main", "add .", "commit --no-gpg-sign --message=test"):
            run(*git, *command.split(), cwd=copy)
        return copy.as_uri()

    def build_and_run(self):
        self.assertEqual(self.output_of("quick_start"), PRINTED)

    def output_of(self, program, *arguments):
        self.build_log = run(CMAKE, "--build", self.folder / "build", "--target", program, "--parallel", 2)
        return run(self.folder / "build" / program, *arguments)

    def read_material(self):
        film = self.folder / "film.yml"
        film.write_text("DATA:\n  - type: tabulated n\n    data: |\n      0.5 1.5\n      0.7 1.5\n")
        self.assertEqual(self.output_of("reads_material", film), "2.2500\n")

    def search(self):
        """Whether the archives had to be compiled for it."""
        self.assertEqual(self.output_of("searches"), SEARCHED)
        return "precompiled_search.cpp" in self.build_log


class Installed(Consumer):
    def use(self, prefix):
        for file in prefix.rglob("*.cmake"):
            self.assertNotIn(str(SOURCE), file.read_text("utf-8"))
        self.configure(f"-DCMAKE_PREFIX_PATH={prefix}", "-DWANTED_VERSION=1.0", "-DEXTRAS=ON")
        self.assertIn(f"cloak_DIR:PATH={prefix}", (self.folder / "build/CMakeCache.txt").read_text("utf-8"))
        self.build_and_run()
        if os.environ["CLOAK_HAS_CLI"] == "1":
            self.assertIn("cloak", run(prefix / "bin/cloak", "--version"))

    def test_an_install_that_was_moved(self):
        run(CMAKE, "--install", os.environ["CLOAK_BUILD"], "--prefix", self.folder / "first")
        self.use((self.folder / "first").rename(self.folder / "moved"))
        self.read_material()
        if os.environ["CLOAK_HAS_CLI"] == "1":  # Then the archives were built.
            self.assertFalse(self.search(), "the installed archives were not used")
        too_new = self.configure("-DWANTED_VERSION=2.0", action=attempt)
        self.assertIn('compatible with requested version "2.0"', " ".join(too_new.stdout.split()))

    def test_an_archive(self):
        config = f"{os.environ['CLOAK_BUILD']}/CPackConfig.cmake"
        run(os.environ["CPACK"], "--config", config, "-G", "TGZ", "-B", self.folder / "packed")
        (archive,) = self.folder.glob("packed/*.tar.gz")
        run(CMAKE, "-E", "tar", "xf", archive, cwd=self.folder)
        self.use(self.folder / archive.name.removesuffix(".tar.gz"))


class Subproject(Consumer):
    def test_io(self):
        self.configure(f"-DCLOAK_URL={self.repository()}", "-DEXTRAS=ON")
        self.read_material()

    def test_fetch_content_needs_only_boost_and_eigen(self):
        absent = ("doctest", "yaml-cpp", "CLI11", "benchmark", "Python3", "OpenMP")
        options = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in absent]
        self.configure(f"-DCLOAK_URL={self.repository()}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *options)
        build = self.folder / "build"
        self.assertNotIn("precompiled", run(CMAKE, "--build", build), "an unused archive was compiled")
        self.build_and_run()
        commands = json.loads((build / "compile_commands.json").read_text("utf-8"))
        (only,) = (entry for entry in commands if "precompiled" not in entry["file"])
        self.assertNotRegex(only["command"], r" -(W|O|march|DCLOAK)", "cloak changed its parent's flags")
        self.assertEqual(list(build.rglob("CTestTestfile.cmake")), [])
        run(CMAKE, "--install", build, "--prefix", self.folder / "prefix")
        self.assertFalse((self.folder / "prefix").exists(), "cloak added itself to its parent's install")


class PlainFlags(InFolder):
    def test_the_file_of_flags(self):
        flags = Path(os.environ["CLOAK_BUILD"], "cloak.flags")
        if os.environ["CLOAK_HAS_CLI"] != "1" or not flags.exists():
            self.skipTest("this build has no archives, or several of each")
        run(CXX, SOURCE / "tests/package/consumer/searches.cpp", f"@{flags}", cwd=self.folder)
        self.assertEqual(run(self.folder / "a.out"), SEARCHED)

    def test_two_units_at_O2_hold_the_wide_instructions(self):
        program, second = self.folder / "quick_start", self.folder / "second.o"
        compiler = [CXX, "-std=c++20", *WARNINGS, *INCLUDES]
        run(*compiler, "-c", SOURCE / "tests/package/second_unit.cpp", "-o", second)
        run(*compiler, "-O2", "-c", QUICK_START, "-o", f"{program}.o")
        run(CXX, f"{program}.o", second, "-o", program)
        self.assertEqual(run(program), "the second unit agrees\n" + PRINTED)
        if platform.machine() == "x86_64":  # Vectorisation is lost without any other sign.
            listing = run("objdump", "--disassemble", "--no-show-raw-insn", f"{program}.o")
            for register in ("ymm", "zmm"):
                count = len(re.findall(rf"vfn?m(?:add|sub)\d+pd\s.*%{register}", listing))
                print(f"{count} multiply-adds on {register} registers")
                self.assertGreater(count, 50, register)
