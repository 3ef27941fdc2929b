"""Optional packages are skipped where they are missing, unless CLOAK_REQUIRE names them."""

import importlib
import os
from pathlib import Path

import pytest

os.environ.setdefault("MPLBACKEND", "Agg")
ROOT = Path(__file__).resolve().parents[2]
DESIGNS = ROOT / "examples" / "designs"


def optional(name):
    if name.split(".")[0] in os.environ.get("CLOAK_REQUIRE", "").split():
        return importlib.import_module(name)
    return pytest.importorskip(name)
