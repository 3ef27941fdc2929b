"""Checks an installed wheel, with nothing but NumPy beside it. Run it from outside the checkout."""

import json
import math
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import cloak

package = Path(cloak.__file__).parent
assert Path(sys.prefix) in package.parents, package
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
assert sys.version_info < (3, 12) or list(package.glob("_native.abi3.*"))
about = distribution("cloak-scattering")
assert about.version == cloak.__version__
assert [need for need in about.requires if "extra" not in need] == ["numpy>=1.23"]

program = subprocess.run(
    ["cloak", "solve", "-", "--json"], input=cloak.new("schurig"), capture_output=True, text=True, check=True
)
rings = cloak.Scatterer("cylinder", (0.0271, "pec"), cloak=cloak.Cloak(0.0589, 10, "schurig"))
assert math.isclose(json.loads(program.stdout)["scattering"], rings.solve(8.5e9).scattering, rel_tol=1e-12)
beads = cloak.spheres([[0.525e-6]] * 9, n=1.55, wavelength=0.6328e-6)
assert abs(beads.efficiencies.scattering - 3.10543).max() < 1e-5
print(f"cloak {cloak.__version__}: {cloak.instruction_set()}, {cloak.thread_count()} threads")
