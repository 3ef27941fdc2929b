"""What the packaging tests share. CTest sets the environment."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
QUICK_START = SOURCE / "examples/quick_start.cpp"
PRINTED = "scattering width  3.890 cm\ninvisibility gain 3.267\n"
CMAKE = os.environ.get("CMAKE", "cmake")
CXX = os.environ.get("CXX", "c++")
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
INCLUDES = [
    f"-I{SOURCE}/include",
    *("-isystem", os.environ.get("EIGEN_INCLUDE", "/usr/include/eigen3")),
    *("-idirafter", os.environ.get("BOOST_INCLUDE", "/usr/include")),
]


def attempt(*command, **options):
    words = [str(word) for word in command]
    return subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)


def run(*command, **options):
    done = attempt(*command, **options)
    if done.returncode:
        raise AssertionError(f"{' '.join(done.args)} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout


def copy_of_source(copy):
    for name in ("cmake", "include", "examples", "tests"):
        shutil.copytree(SOURCE / name, copy / name)
    for name in ("CMakeLists.txt", "LICENSE"):
        shutil.copy(SOURCE / name, copy)
    return copy


class InFolder(unittest.TestCase):
    """Each test gets an empty folder outside the checkout, with a space in its name."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="cloak user ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
