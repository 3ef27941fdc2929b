"""Configures cloak among other people's packages, paths and compilers. Little is compiled here."""

import os
import tarfile

from tools import CMAKE, SOURCE, InFolder, attempt, copy_of_source, run
from ways import Consumer

LIBRARY_ALONE = [f"-DCLOAK_BUILD_{part}=OFF" for part in ("CLI", "EXAMPLES", "TESTS")]


def flowed(done):
    return " ".join(done.stdout.split())


class Dependencies(Consumer):
    def setUp(self):
        super().setUp()
        self.prefix = f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}"
        self.assertEqual(self.configure_cloak().returncode, 0)
        run(CMAKE, "--install", self.folder / "cloak", "--prefix", self.folder / "prefix")

    def configure_cloak(self, *options):
        return attempt(CMAKE, "-S", SOURCE, "-B", self.folder / "cloak", *LIBRARY_ALONE, *options)

    def eigen(self, version):
        """A stand-in for Eigen's package. Like Eigen 5's, it rejects a request for another major version."""
        folder = self.folder / f"eigen {version}"
        folder.mkdir()
        (folder / "Eigen3Config.cmake").write_text(
            "if(NOT TARGET Eigen3::Eigen)\n  add_library(Eigen3::Eigen INTERFACE IMPORTED)\nendif()\n"
        )
        (folder / "Eigen3ConfigVersion.cmake").write_text(
            f"set(PACKAGE_VERSION {version})\n"
            f'string(COMPARE EQUAL "${{PACKAGE_FIND_VERSION_MAJOR}}" {version[0]} '
            "PACKAGE_VERSION_COMPATIBLE)\n"
        )
        return f"-DEigen3_DIR={folder}"

    def test_eigen_5_is_accepted_and_3_3_refused(self):
        new, old = self.eigen("5.0.1"), self.eigen("3.3.9")
        for build, configure in (
            ("cloak", self.configure_cloak),
            ("build", lambda option: self.configure(self.prefix, option, action=attempt)),
        ):
            self.assertEqual(configure(new).returncode, 0)
            self.assertIn("eigen 5.0.1\n", (self.folder / build / "CMakeCache.txt").read_text("utf-8"))
            self.assertIn("cloak needs Eigen 3.4 or later", flowed(configure(old)))

    def test_only_io_needs_yaml(self):
        self.configure(self.prefix, "-DCMAKE_DISABLE_FIND_PACKAGE_yaml-cpp=ON")
        linked = self.configure("-DEXTRAS=ON", action=attempt)
        self.assertIn("yaml-cpp::yaml-cpp but the target was not found", flowed(linked))
        asked = self.configure("-DWANTED_COMPONENTS=io", action=attempt)
        self.assertIn("cloak::io needs yaml-cpp", flowed(asked))


class Checkout(InFolder):
    def test_the_source_package_under_an_odd_path(self):
        source = copy_of_source(self.folder / "c++ (v1.0)" / "cloak")
        for name in (".git/HEAD", "build-dev/junk", "tests/__pycache__/junk"):
            (source / name).parent.mkdir(exist_ok=True)
            (source / name).write_text("junk")
        run(CMAKE, "-S", source, "-B", source / "out", *LIBRARY_ALONE)
        run(os.environ["CPACK"], "--config", "CPackSourceConfig.cmake", cwd=source / "out")
        (path,) = source.glob("out/*.tar.gz")
        with tarfile.open(path) as archive:
            names = [name.partition("/")[2] for name in archive.getnames()]
        tops = {name.partition("/")[0] for name in names} - {""}
        self.assertEqual(tops, {"CMakeLists.txt", "LICENSE", "cmake", "examples", "include", "tests"})
        self.assertNotIn("tests/__pycache__/junk", names)

    def test_another_compiler_gets_no_flags_of_gcc(self):
        disguise = self.folder / "disguise.cmake"
        disguise.write_text("set(CMAKE_CXX_COMPILER_ID Other)\n")
        options = ["-DCLOAK_WERROR=ON", "-DCMAKE_BUILD_TYPE=None", f"-DCMAKE_PROJECT_INCLUDE={disguise}"]
        options += [f"-DCLOAK_BUILD_CLI={os.environ['CLOAK_HAS_CLI']}"]
        run(CMAKE, "-S", SOURCE, "-B", self.folder / "build", *options)
        commands = (self.folder / "build/compile_commands.json").read_text("utf-8")
        self.assertIn("precompiled.cpp", commands)
        self.assertNotRegex(commands, r" -(W|O\d)")
