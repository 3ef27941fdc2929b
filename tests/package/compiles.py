"""What must compile, and what must be refused with a short message."""

import os
import re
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
    def test_each_public_one_compiles_alone(self):
        headers = sorted((SOURCE / "include").rglob("*.hpp"))
        self.assertIn(SOURCE / "include/cloak/cloak.hpp", headers)
        # The standard headers are most of the time. Builds with libc++ find any that a header lacks.
        names = {name for one in headers for name in re.findall(r"#include <(\w+)>", one.read_text("utf-8"))}
        common = self.folder / "common.hpp"
        common.write_text("".join(f"#include <{name}>\n" for name in sorted(names)))
        run(CXX, "-std=c++20", "-xc++-header", common, "-o", f"{common}.gch")

        def check(header):
            return header, check_syntax(f'#include "{header}"\n' * 2, "-include", common, *WARNINGS)

        # Every build compiles each instantiate.hpp alone.
        skipped = {"detail", "solver", "kernel", "instantiate.hpp"}
        public = [one for one in headers if skipped.isdisjoint(one.relative_to(SOURCE).parts)]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for header, done in pool.map(check, public):
                with self.subTest(header.name):
                    self.assertEqual(done.returncode, 0, done.stdout)


class PreciseMath(unittest.TestCase):
    def test_each_header_keeps_its_arithmetic_precise(self):
        """A header's includes come first, and all of its code stands between the two macros."""
        guarded = re.compile(
            r"\nCLOAK_BEGIN_PRECISE_MATH\n(?!.*\n#include).*\nCLOAK_END_PRECISE_MATH\n\Z", re.S
        )
        # These hold no arithmetic: one defines the macros, and the others only instantiate templates.
        exempt = {SOURCE / "include/cloak/core/precise_math.hpp", *SOURCE.glob("include/**/instantiate.hpp")}
        for header in sorted(set((SOURCE / "include").rglob("*.hpp")) - exempt):
            outside = guarded.sub("", header.read_text("utf-8")).replace("\\\n", "")
            code = [line for line in outside.splitlines() if line and not line.startswith(("#", "//"))]
            self.assertFalse(code, f"{header} has code outside CLOAK_BEGIN_PRECISE_MATH and its end")

    def test_the_solver_needs_no_boost_and_precompiled_programs_no_eigen(self):
        def needed(header, *flags):
            return run(CXX, "-std=c++20", *INCLUDES, *flags, "-M", "-xc++", SOURCE / "include/cloak" / header)

        self.assertNotRegex(needed("instantiate.hpp") + needed("scatterer.hpp"), "/boost/|/Eigen/")
        self.assertNotRegex(needed("cloak.hpp", "-DCLOAK_PRECOMPILED_SEARCH"), "/boost/|/Eigen/")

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

    def mistaken(self, statement, advice):
        """g++ gives the advice by quoting the line of the deleted overload, and clang in the error."""
        done = check_syntax(f"{PRELUDE}void f(const Scatterer<Sphere3D>& ball) {{ {statement}; }}")
        self.assertEqual(done.stdout.count("error:"), 1, done.stdout)
        self.assertIn(advice, done.stdout)
        self.assertLess(len(done.stdout.splitlines()), 15, done.stdout)

    def test_a_number_without_its_unit(self):
        for statement, advice in (
            ("Scatterer<Sphere3D> s{{0.01, pec}}", "a length needs a unit"),
            ("Scatterer<Sphere3D, Isotropic> s{{1_m, pec}, {{2, {.eps = 4}}}}", "a length needs a unit"),
            ("Scatterer<Sphere3D, Uniaxial, Linear> s{{1_m, pec}, {.radius = 2.0}}", "a length needs a unit"),
            ("auto r = ball.solve(8.5e9)", "a frequency needs a unit"),
            ("auto r = ball.solve(1_GHz).bistatic(90)", "an angle needs a unit"),
        ):
            with self.subTest(statement):
                self.mistaken(statement, advice)

    def test_a_wavelength_for_a_frequency(self):
        self.mistaken("auto r = ball.solve(500_nm)", "write wavelength(500_nm)")

    def test_a_layer_of_the_wrong_medium(self):
        for layers in ("{{2_m, Isotropic{}}, {3_m, Dispersive{}}}", "std::vector<Layer<Uniaxial>>(2)"):
            with self.subTest(layers):
                self.mistaken(f"Scatterer<Sphere3D, Isotropic> s{{{{1_m, pec}}, {layers}}}", "to mix media")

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
