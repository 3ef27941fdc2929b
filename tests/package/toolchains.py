"""Builds with other compilers, standard libraries and flags. `bash .ci/run toolchains` sets them up."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ways
from tools import CMAKE, INCLUDES, SOURCE, WARNINGS, InFolder, attempt, run

# libc++ is unpacked under this folder, since Debian installs only one version of it at a time.
LLVM = Path(os.environ.get("CLOAK_LIBCXX", "/"), "usr/lib/llvm-19")
LIBCXX = ["clang++-19", "-nostdinc++", "-isystem", LLVM / "include/c++/v1"]
LINK_LIBCXX = [
    "-stdlib=libc++",
    f"-L{LLVM}/lib",
    f"-Wl,-rpath,{LLVM}/lib",
    "-Wno-unused-command-line-argument",
]
HARD_CASES = SOURCE / "tests/package/hard_cases.cpp"
# The scattering efficiency of the first of them, from the oracle in tests/reference.
COATED_SPHERE = 2.0045692936588537


def each(action, items):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(action, items))


class Compilers(InFolder):
    def test_hard_cases_give_the_same_numbers(self):
        builds = {
            "g++ 11": ["g++-11"],
            "libc++": LIBCXX + LINK_LIBCXX,
            "unsafe": ["clang++-19", "-funsafe-math-optimizations"],
            "fast": ["clang++-19", "-ffast-math", "-fno-finite-math-only"],
            "loose": ["g++-12", "-freciprocal-math", "-fno-signed-zeros", "-fcx-limited-range"],
        }

        def numbers(name):
            run(
                *builds[name], "-std=c++20", "-O2", *WARNINGS, *INCLUDES, HARD_CASES, "-o", self.folder / name
            )
            return [float(word) for word in run(self.folder / name).split()]

        results = dict(zip(builds, each(numbers, builds), strict=True))
        for name, found in results.items():
            with self.subTest(name):
                self.assertTrue(math.isclose(found[0], COATED_SPHERE, rel_tol=1e-10), found[0])
                for got, want in zip(found, results["g++ 11"], strict=True):
                    self.assertTrue(math.isclose(got, want, rel_tol=2e-10), f"{got} is not {want}")

    def test_flags_that_cannot_be_undone_are_refused(self):
        for compiler, flag in (
            ("g++-11", "-funsafe-math-optimizations"),
            ("g++-12", "-funsafe-math-optimizations"),
            ("clang++-19", "-ffp-model=fast"),
            ("clang++-19", "-fno-honor-nans"),
            ("clang++-19", "-fno-honor-infinities"),
        ):
            with self.subTest(f"{compiler} {flag}"):
                command = [compiler, "-std=c++20", "-O2", flag, *INCLUDES, "-c", "-xc++", "-"]
                done = attempt(*command, input="#include <cloak/core/units.hpp>", cwd=self.folder)
                self.assertNotEqual(done.returncode, 0)
                self.assertIn("cloak cannot be compiled with", done.stdout)

    def test_the_program_compiles(self):
        """The library and the program, without the slow step of generating code."""
        run(CMAKE, "-S", SOURCE, "-B", self.folder, "-DCLOAK_BUILD_TESTS=OFF", "-DCLOAK_BUILD_EXAMPLES=OFF")
        units = [*self.folder.glob("examples/**/unity_*.cxx"), SOURCE / "cmake/precompiled.cpp"]
        self.assertGreater(len(units), 4)
        flags = [
            "-std=c++20",
            "-fsyntax-only",
            "-DCLOAK_PRECOMPILED",
            '-DCLOAK_VERSION=""',
            *WARNINGS,
            *INCLUDES,
        ]
        flags += [
            f"-I{path}"
            for path in (SOURCE / "examples", SOURCE / "examples/cli", self.folder / "examples/cli")
        ]
        parts = {part: f"-DCLOAK_PRECOMPILED_{part.upper()}" for part in ("search", "source", "cluster")}
        units += [SOURCE / f"cmake/precompiled_{part}.cpp" for part in parts]
        jobs = [[unit, *parts.values()] for unit in units]
        for compiler in (["g++-11"], LIBCXX):
            each(lambda job, compiler=compiler: run(*compiler, *flags, *job), jobs)


class Precompiled(ways.Consumer):
    """These compile the archives in a user's build, which takes too long for the usual tests."""

    def test_in_a_subproject(self):
        self.configure(f"-DCLOAK_URL={self.repository()}", "-DEXTRAS=ON", "-DCMAKE_CXX_COMPILER=g++-11")
        self.assertTrue(self.search())

    def test_from_an_install_by_another_compiler(self):
        run(
            CMAKE,
            "--install",
            os.environ.get("CLOAK_BUILD", SOURCE / "build"),
            "--prefix",
            self.folder / "prefix",
        )
        prefix = f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}"
        self.configure(prefix, "-DEXTRAS=ON", "-DCMAKE_CXX_COMPILER=clang++-19")
        self.assertTrue(self.search())
