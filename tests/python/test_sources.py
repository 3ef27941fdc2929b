"""Line sources, dipoles, beams and decay rates, from objects."""

import json
import pickle

import numpy as np
import pytest
from conftest import ROOT, optional

import cloak

LINES = (ROOT / "tests" / "reference" / "cases" / "sources.jsonl").read_text("utf-8").splitlines()
GOLD = cloak.Drude(cloak.electronvolts(2.9), cloak.electronvolts(0.07), 9.5)
SHELL = cloak.Scatterer("sphere", (60e-9, cloak.refractive_index(1.45)), [(72e-9, GOLD)], host=1.77)
MAST = cloak.Scatterer("cylinder", (0.01, "pec"), [(0.015, cloak.Isotropic(4 - 0.1j))])


@pytest.mark.filterwarnings("ignore:source. its waist")
@pytest.mark.parametrize("case", [json.loads(line) for line in LINES], ids=lambda case: case["name"])
def test_the_oracles_cases(case):
    design, want = dict(case["design"]), case["expected"]
    given, output = design.pop("source"), design.pop("output")
    kind = {"line": cloak.LineSource, "dipole": cloak.Dipole, "beam": cloak.Beam}[given.pop("kind")]
    if kind is cloak.Beam:
        given["polarization"] = design.pop("incidence")["polarization"]
    response = cloak.load(design).solve(source=kind(**given))
    for name in {"emitted", "radiated", "absorbed", "scattered"} & set(want):
        assert getattr(response, name) == pytest.approx(want[name], rel=1e-9)
    if kind is cloak.Dipole:
        cuts = response.pattern(output["angles"], azimuth=[[0], [90]])
        np.testing.assert_allclose(cuts, [want["pattern"]["xz"], want["pattern"]["yz"]], 1e-9, 1e-12)
    elif kind is cloak.LineSource:
        np.testing.assert_allclose(response.pattern(output["angles"]), want["pattern"], 1e-9)
    if want["fields"]:
        wanted = np.array([point["E"] for point in want["fields"]]) @ [1, 1j]
        np.testing.assert_allclose(response.fields(output["points"]).E, wanted, 0, 1e-9 * abs(wanted).max())


def test_a_response_agrees_with_itself_and_pickles():
    pair = [cloak.LineSource([-0.03, y], strength=strength) for y, strength in [(0, 1), (0.01, 1j)]]
    response = MAST.solve(10e9, source=iter(pair))
    angles = np.arange(0, 360, 2.0)
    assert response.directivity(angles).mean() == pytest.approx(1, rel=1e-12)
    assert response.pattern(angles, part="scattered").mean() == pytest.approx(response.scattered, rel=1e-10)
    assert response.layer_absorption().tolist() == [0, response.absorbed]
    assert response.read(cloak.Quantity("gain")) == pytest.approx(response.gain, rel=1e-14)
    assert MAST.gain(10e9, source=pair) == response.gain
    again = pickle.loads(pickle.dumps(response))
    assert again.sources == tuple(pair)
    assert again.impedance_change(1) == response.impedance_change(1)
    assert "SourceResponse of a cylinder" in repr(again)


def test_a_map_takes_in_the_source():
    found = MAST.solve(10e9, source=cloak.LineSource([-0.08, 0])).field_map(points_per_side=11)
    assert found.axis[-1] == pytest.approx(0.1)
    assert np.argwhere(np.isnan(found.E[..., 2])).tolist() == [[5, 1]]


def test_decay_rates_broadcast_and_equal_single_solves():
    wavelengths, distances = np.array([800e-9, 600e-9, 700e-9]), np.array([[5e-9], [-40e-9]])
    rates = cloak.decay_rates(SHELL, wavelength=wavelengths, distance=distances, own_yield=0.3, threads=2)
    assert rates.modes.shape == rates.mean.emitted.shape == (2, 3)
    for i, j in np.ndindex(2, 3):
        for name, direction in {"radial": [0, 0, 1], "tangential": [1, 0, 0], "mean": [1, 1, 1]}.items():
            dipole = cloak.Dipole([0, 0, 72e-9 + distances[i, 0]], direction)
            one = SHELL.solve(wavelength=wavelengths[j], source=dipole)
            assert rates[name].emitted[i, j] == pytest.approx(one.purcell_factor, rel=1e-10)
            assert rates[name].quantum_yield[i, j] == pytest.approx(one.quantum_yield(0.3), rel=1e-10)
    magnetic = cloak.decay_rates(SHELL, 4e14, radius=0, type="magnetic").radial.absorbed
    assert magnetic == SHELL.solve(4e14, source=cloak.Dipole([0, 0, 0], type="magnetic")).absorbed
    assert cloak.decay_rates(SHELL, 4e14, distance=[]).mean.emitted.shape == (0,)


def test_decay_rates_keep_labels():
    xarray = optional("xarray")
    wavelength = xarray.DataArray([6e-7, 7e-7], {"colour": ["orange", "red"]})
    rates = cloak.decay_rates(SHELL, wavelength=wavelength, distance=xarray.DataArray([1e-9] * 3, dims="gap"))
    plain = cloak.decay_rates(SHELL, wavelength=7e-7, distance=1e-9)
    assert float(rates.mean.emitted.sel(colour="red").isel(gap=2)) == pytest.approx(plain.mean.emitted)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cloak.Dipole([0, 1]), "x, y and z"),
        (lambda: cloak.Dipole([0, 0, 1], [1, 1j, 0]), "give two"),
        (lambda: cloak.LineSource([[0, 1], [1, 0]]), "list of them"),
        (lambda: cloak.LineSource([0, 1], type="magentic"), "magnetic"),
        (lambda: MAST.solve(1e9, source=cloak.Dipole([0, 0, 1])), "takes a LineSource"),
        (lambda: MAST.solve(1e9, source=[0, 1]), "must be a LineSource"),
        (lambda: MAST.solve(1e9, "TE", source=cloak.Beam(1.0)), "own polarization"),
        (lambda: MAST.solve(1e9, source=cloak.Beam(1.0)).pattern(0, azimuth=90), "only one angle"),
        (lambda: MAST.solve(1e9, source=cloak.LineSource([1, 0])).fields([1, 0]), "source itself"),
        (lambda: cloak.decay_rates(MAST, 1e9, distance=1), "LineSource"),
        (lambda: cloak.decay_rates(SHELL, 4e14), "either a distance"),
        (lambda: cloak.decay_rates(SHELL, 4e14, distance=[1e-9, 0]), "surface of layer 1"),
        (lambda: cloak.decay_rates(SHELL, [4e14, 5e14], distance=[1e-9] * 3), "broadcast"),
        (lambda: cloak.decay_rates(SHELL, 4e14, distance=1e-9, own_yield=2), "own_yield"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(cloak.Error, match=words):
        call()


def test_what_has_no_effect_is_named():
    with pytest.warns(cloak.CloakWarning, match="z of its position"):
        MAST.solve(1e9, source=cloak.LineSource([1, 0, 2]))


def test_pictures_mark_the_sources_in_their_plane():
    plt = optional("matplotlib.pyplot")
    response = SHELL.solve(4e14, source=[cloak.Dipole([0, 0, 9e-8]), cloak.Dipole([0, 9e-8, 0])])
    for show in (None, "enhancement"):
        ax = cloak.plot.field(response, show, points_per_side=21, ax=plt.subplots()[1])
        assert [line.get_xydata().tolist() for line in ax.lines] == [[[0, 9e-8]]]
    lines = cloak.plot.pattern(response, ax=plt.subplots()[1]).lines
    assert [line.get_label() for line in lines] == ["xz plane", "yz plane"]
    assert lines[1].get_ydata()[0] == pytest.approx(10 * np.log10(response.pattern(180, 90)))
    plt.close("all")
