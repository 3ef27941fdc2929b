"""Choices, steps and constraints."""

import itertools

import numpy as np
import pytest

import cloak

STOCK = {"wires": cloak.Isotropic(-2), "thin wires": cloak.Isotropic(0.3), "glass": cloak.Isotropic(4.4)}
PLIES = [0.001, 0.002, 0.003, 0.004, 0.005]
QUIET = cloak.Objective(3e9)


def rod(coat, t, eps):
    return cloak.Scatterer(
        "cylinder", (0.02, cloak.Isotropic(3)), [(0.02 + t, coat), (0.022 + t, cloak.Isotropic(eps))]
    )


DESIGN = cloak.Design(
    {
        "coat": cloak.Parameter(choices=STOCK, value="glass"),
        "t": cloak.Parameter(0.001, 0.005, step=0.001, value=0.001),
        "eps": cloak.Parameter(choices=np.array([1.1, 2.2, 10.2]), value=2.2),
    },
    rod,
)


def test_the_best_is_that_of_all_the_allowed_choices():
    def width(one):
        return rod(STOCK[one[0]], *one[1:]).solve(3e9).scattering

    def allowed(one):
        return one[1] * one[2] <= 0.004 and rod(STOCK[one[0]], *one[1:]).gain(2e9, "TE") >= 1

    every = list(itertools.product(STOCK, PLIES, [1.1, 2.2, 10.2]))
    constraints = [
        cloak.Constraint(lambda t, eps: t * eps, max=0.004),
        cloak.Constraint("gain", min=1, frequency=2e9, polarization="TE"),
    ]
    free, held = cloak.optimize(DESIGN, QUIET), cloak.optimize(DESIGN, QUIET, constraints=constraints)
    assert tuple(dict(free.parameters).values()) == min(every, key=width)
    assert tuple(dict(held.parameters).values()) == min(filter(allowed, every), key=width)
    assert held.exhaustive and held.constraints.met.all() and held.objective > free.objective
    assert DESIGN.at(**held.parameters).solve(3e9).scattering == pytest.approx(held.objective)
    assert cloak.evaluate(DESIGN, QUIET, held.parameters) == pytest.approx(held.objective)
    assert held.optima.parameters.coat[0] == held.parameters.coat


def test_studies_take_names():
    swept = cloak.sweep(DESIGN, 3e9, parameters={"coat": ["glass", "wires"]})
    assert list(swept.coat) == ["glass", "wires"]
    assert swept.scattering[1] == pytest.approx(DESIGN.at(coat="wires").solve(3e9).scattering)
    study = cloak.tolerance(DESIGN, 3e9, values={"coat": "wires"}, samples=50)
    assert study.nominal == pytest.approx(swept.scattering[1])
    assert study.std < 0.02 * study.mean


def test_a_constraint_that_cannot_be_met_warns():
    with pytest.warns(cloak.CloakWarning, match="breaks number 1"):
        best = cloak.optimize(DESIGN, QUIET, constraints=cloak.Constraint(lambda t: t, min=1))
    assert not best.feasible and best.parameters.t == 0.005


def test_a_file_gives_the_same_names():
    design = {
        "geometry": "cylinder",
        "frequency": 3e9,
        "parameters": {"coat": {"choices": {"wires": {"eps": -2}, "glass": {"eps": 4.4}}}},
        "core": {"radius": 0.02, "material": {"eps": 3}},
        "layers": [{"thickness": 0.002, "material": "$coat", "sheet": {"impedance": "9000j"}}],
        "optimize": {"constraints": [{"of": "gain", "min": 1}]},
    }
    best = cloak.optimize(design)
    assert best.parameters.coat == "wires" and list(best.optima.parameters.coat) == ["wires"]
    assert best.exhaustive and best.constraints.met.all()
    table = cloak.layers(design, set={"coat": "wires"}).layers
    assert (table.thickness[1], table.material[1], table.sheet.impedance.z[1]) == (0.002, "wires", 9000j)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: DESIGN.at(coat="steel"), "not one of wires"),
        (lambda: cloak.optimize(abs, parameters={"x": cloak.Parameter(choices=[])}), "give a list"),
        (lambda: cloak.optimize(abs, parameters={"x": cloak.Parameter(1, 2, choices=[1])}), "not both"),
        (lambda: cloak.optimize(DESIGN, QUIET, constraints=[cloak.Constraint(lambda x: x, max=1)]), "'x'"),
        (lambda: cloak.optimize(DESIGN, QUIET, constraints=[cloak.Constraint("gain")]), "a min or a max"),
        (lambda: cloak.optimize(DESIGN, QUIET, constraints=[abs]), "give a list"),
    ],
)
def test_mistakes_are_refused(call, words):
    with pytest.raises(cloak.Error, match=words):
        call()
