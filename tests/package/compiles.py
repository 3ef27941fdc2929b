"""What must compile, and what must be refused with a short message."""

import os
import unittest
from concurrent.futures import ThreadPoolExecutor

from tools import CXX, INCLUDES, SOURCE, WARNINGS, InFolder, attempt, run

PRELUDE = """#include <cloak/scatterer.hpp>
#include <cloak/transform/cai.hpp>
#include <cloak/transform/schurig.hpp>
using namespace cloak;
using namespace cloak::literals;
"""


def check_syntax(text, *flags):
    return attempt(CXX, "-std=c++20", "-fsyntax-only", *INCLUDES, *flags, "-xc++", "-", input=text)


class Headers(InFolder):
    def test_each_compiles_alone(self):
        headers = sorted((SOURCE / "include").rglob("*.hpp"))
        self.assertIn(SOURCE / "include/cloak/cloak.hpp", headers)
        # Nearly every header reads these, and they are half of its time.
        common = self.folder / "common.hpp"
        common.write_text("".join(f"#include <{name}>\n" for name in ("complex", "functional", "memory")))
        run(CXX, "-std=c++20", "-xc++-header", common, "-o", f"{common}.gch")

        def check(header):
            return header, check_syntax(f'#include "{header}"\n' * 2, "-include", common, *WARNINGS)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for header, done in pool.map(check, headers):
                with self.subTest(header.name):
                    self.assertEqual(done.returncode, 0, done.stdout)

    def test_the_library_needs_no_yaml(self):
        needed = run(CXX, "-std=c++20", *INCLUDES, "-M", "-xc++", SOURCE / "include/cloak/cloak.hpp")
        self.assertNotIn("yaml-cpp", needed)


class Refusals(unittest.TestCase):
    """Refusals that a requires-expression can see are static assertions in tests/policies."""

    def refused(self, code, message, *flags):
        done = check_syntax(PRELUDE + code, *flags)
        errors = [line for line in done.stdout.splitlines() if "error:" in line]
        self.assertNotEqual(done.returncode, 0)
        self.assertIn(message, errors[0])
        self.assertEqual(len(errors), 1, done.stdout)
        self.assertLess(len(done.stdout.splitlines()), 25, done.stdout)

    def test_a_sphere_with_a_transform_for_cylinders(self):
        for transform in ("Schurig", "Cai"):
            code = f"Scatterer<Sphere3D, Uniaxial, {transform}> s{{{{1_m, pec}}, {{.radius = 2_m}}}};"
            self.refused(code, "this transform is not made for this geometry")

    def test_a_transform_without_a_mapping(self):
        code = "struct Flat {}; auto size = sizeof(Scatterer<Sphere3D, Uniaxial, Flat>);"
        self.refused(code, "a transform needs `Mapped map(")

    def test_a_medium_that_cannot_take_a_transforms_values(self):
        code = """struct Glass { Glass() {} Material at(Frequency) const { return {2.25, 1}; } };
                  Scatterer<Sphere3D, Glass, Linear> s{{1_m, pec}, {.radius = 2_m, .layers = 3}};"""
        self.refused(code, "a medium must be constructible from a Material")

    def test_fast_math(self):
        for flag in ("-ffast-math", "-Ofast", "-ffinite-math-only"):
            self.refused("", "cannot be compiled with -ffast-math", flag, "-Wfatal-errors", "-w")
