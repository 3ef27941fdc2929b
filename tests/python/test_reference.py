"""The oracle's cases, through `cloak.solve` and, where they are plain layers, through the arrays."""

import sys

import numpy as np
import pytest
from conftest import ROOT

import cloak

sys.path.insert(0, str(ROOT / "tests" / "reference"))
import check  # noqa: E402

FILES = sorted((ROOT / "tests" / "reference" / "cases").glob("*.jsonl"))
pytestmark = pytest.mark.filterwarnings("ignore::cloak.CloakWarning")


def as_json(results):
    found = results.to_dict()
    if "fields" in found:
        vectors = {name: found["fields"][name] for name in ("E", "eta0_H")}
        pairs = {name: np.stack([one.real, one.imag], axis=-1) for name, one in vectors.items()}
        found["fields"] = [{name: one[k] for name, one in pairs.items()} for k in range(len(pairs["E"]))]
    return found


def through_arrays(design):
    if "source" in design or "bodies" in design:
        return None
    body = cloak.load(design)
    stack, output = body.stack(), design.get("output", {})
    if "graded" in stack.kind or "distribution" in design or stack.host.mu != 1:
        return None
    given = {name: design[name] for name in ("convention", "allow_gain") if name in design}
    given |= {name: output[name] for name in ("angles", "points") if name in output}
    if stack.kind[0] != "homogeneous":
        given["conductor"] = stack.kind[0]
    if body.geometry == "cylinder":
        *jones, theta = body._defaults().wave
        given |= {"polarization": tuple(jones), "theta": theta}
    if "sheet" in str(design):
        given["impedance"] = stack.impedance
    solve = cloak.spheres if body.geometry == "sphere" else cloak.cylinders
    return solve(
        stack.radius, eps=stack.eps, mu=stack.mu, frequency=stack.frequency, host=stack.host.eps, **given
    )


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_cases(file):
    cases = check.read_cases([file])
    assert cases
    for case in cases:
        for results in (cloak.solve(case["design"]), through_arrays(case["design"])):
            assert results is None or not check.wrong_values(case, as_json(results)), case["name"]
