"""Studies and searches of objects, against the commands on a dict that says the same."""

import numpy as np
import pytest
from conftest import DESIGNS
from numpy.testing import assert_allclose

import cloak
from cloak import Quantity

BAND = [8e9, 1e10, 1.2e10]
TYPED = {
    "geometry": "cylinder",
    "frequency": 1e10,
    "parameters": {"t": {"value": 2e-3, "min": 1e-3, "max": 4e-3}, "loss": {"value": 2, "min": 0, "max": 9}},
    "core": {"radius": 0.01, "material": "pec"},
    "layers": [{"thickness": "$t", "material": {"eps": "7 - 1j * $loss"}}],
}


def coated(t, loss):
    return cloak.Scatterer("cylinder", (0.01, "pec"), [(0.01 + t, cloak.Isotropic(7 - 1j * loss))])


COATED = cloak.Design(
    {"t": cloak.Parameter(1e-3, 4e-3, value=2e-3), "loss": cloak.Parameter(0, 9, value=2)}, coated
)


def test_a_sweep_has_an_axis_for_each_array():
    thick = [1e-3, 3e-3]
    r = cloak.sweep(
        COATED, BAND, ["TM", "TE"], theta=60, parameters={"t": thick, "loss": 1}, angles=[0, 9], gain=True
    )
    assert r.dims == ("t", "polarization", "frequency") and r.bistatic.cross.shape == (2, 2, 3, 2)
    one = coated(3e-3, 1).solve(8e9, "TE", theta=60)
    assert_allclose(
        [r.gain[1, 1, 0], *r.bistatic.co[1, 1, 0]], [one.gain, *one.bistatic([0, 9]).co], rtol=1e-9
    )
    assert_allclose(cloak.sweep(coated(3e-3, 1), 8e9, "TE", theta=60).scattering, one.scattering, rtol=1e-9)
    with pytest.raises(cloak.Error, match=r"at index \[1, 0\]: layer 1"):
        cloak.sweep(COATED, BAND, parameters={"loss": [1, -1]})
    assert cloak.sweep(COATED, BAND, parameters={"loss": [1, -1]}, on_failure="nan").failed == 3
    with pytest.raises(cloak.Error, match="no parameter 'thickness'"):
        cloak.sweep(COATED, BAND, parameters={"thickness": thick})


@pytest.mark.parametrize(
    ("density", "typed"),
    [
        (cloak.UniformDensity(1e-3, 2e-3), {"kind": "uniform", "min": 1e-3, "max": 2e-3}),
        (cloak.NormalDensity(2e-3, 1e-4), {"kind": "normal", "mean": 2e-3, "std": 1e-4}),
        (
            cloak.LognormalDensity(2e-3, 1.2, max=3e-3),
            {"kind": "lognormal", "median": 2e-3, "gsd": 1.2, "max": 3e-3},
        ),
        (cloak.GammaDensity(2e-3, 0.05), {"kind": "gamma", "effective": 2e-3, "variance": 0.05}),
        (
            cloak.TableDensity([1e-3, 2e-3], [1, 3]),
            {"kind": "table", "values": [1e-3, 2e-3], "weights": [1, 3]},
        ),
    ],
)
def test_means(density, typed):
    wanted = cloak.solve(TYPED | {"distribution": {"t": typed}})
    assert_allclose(
        cloak.sweep(COATED, 1e10, distribution={"t": density}).absorption, wanted.absorption, 1e-6
    )


def test_every_layer_s_absorption_where_their_number_varies():
    def onion(count):
        layers = [(2 + k, cloak.Isotropic(2 - 1j)) for k in range(int(count))]
        return cloak.Scatterer("sphere", (1, "pec"), layers)

    r = cloak.sweep(
        cloak.Design({"count": 3}, onion), 1e7, parameters={"count": [2, 5]}, layer_absorption=True
    )
    assert_allclose(r.layer_absorption.sum(-1), r.absorption, rtol=1e-8)


def test_tolerances():
    block = {
        "of": "backscatter",
        "samples": 300,
        "limit": 0.03,
        "combine": "worst",
        "over": {"frequency": BAND},
    }
    wanted = cloak.tolerance(TYPED | {"tolerance": block})
    del block["over"]
    got = cloak.tolerance(COATED, BAND, **block)
    assert_allclose([got.mean, got.std, got.yield_], [wanted.mean, wanted.std, wanted["yield"]], rtol=1e-8)
    assert got.histogram.counts.sum() == 300


def test_a_band():
    wanted = cloak.bandwidth(DESIGNS / "resonant.yml", resolution=1e-4)
    got = cloak.bandwidth(cloak.load(DESIGNS / "resonant.yml"), resolution=1e-4)
    assert_allclose([got.lower, got.upper], [wanted.lower, wanted.upper], rtol=1e-9)


def test_searches_agree_on_the_best_design():
    wanted = cloak.optimize(TYPED | {"optimize": {"minimize": "backscatter", "over": {"frequency": BAND}}})
    objective = cloak.Objective(BAND, of=Quantity.backscatter())
    best = cloak.optimize(COATED, objective)
    assert_allclose(best.objective, wanted.objective, rtol=1e-6)
    assert_allclose(cloak.evaluate(COATED, objective, best.parameters), best.objective, rtol=1e-9)
    own = cloak.optimize(COATED, cloak.Objective(BAND, of=lambda r: r.backscatter), max_evaluations=600)
    assert_allclose(own.objective, best.objective, rtol=1e-4)

    def echo(t, loss):
        return cloak.cylinders(
            [0.01, 0.01 + t], conductor="pec", eps=7 - 1j * loss, frequency=BAND
        ).backscatter.mean()

    plain = cloak.optimize(echo, parameters=COATED.parameters, method="pso", max_evaluations=3000, threads=2)
    assert_allclose(plain.objective, best.objective, rtol=1e-2)
    assert plain.stop == "max_evaluations" and np.all(np.diff(plain.history.objective) < 0)


def test_our_error_fails_one_candidate_and_any_other_ends_the_search():
    def bowl(x, raised=cloak.Error):
        if x > 0.8:
            raise raised("too far")
        return (x - 0.3) ** 2

    with pytest.warns(cloak.CloakWarning, match="too far"):
        best = cloak.optimize(bowl, parameters={"x": (0, 1)})
    assert_allclose(best.parameters.x, 0.3, rtol=1e-4)
    with pytest.raises(KeyError):
        cloak.optimize(lambda x: bowl(x, KeyError), parameters={"x": (0, 1)})


def test_the_widest_band_is_that_of_bandwidth():
    def fibre(zero):
        return cloak.Scatterer("cylinder", (0.002, cloak.Isotropic(3)), [(0.0025, cloak.Drude(zero, 1e7))])

    design = cloak.Design({"zero": cloak.Parameter(value=6e9)}, fibre)
    width = cloak.evaluate(design, cloak.WidestBand(3e9, min_gain=10, resolution=1e-3))
    assert width > 0
    assert_allclose(
        width, cloak.bandwidth(design.at(), 3e9, min_gain=10, resolution=1e-3).relative, rtol=1e-6
    )
