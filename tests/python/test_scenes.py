"""Sources and clusters in every study."""

import pickle

import numpy as np
import pytest

import cloak

LOSSY = cloak.Isotropic(5 - 1j)


def rod(eps=3.0):
    return cloak.Scatterer("cylinder", (0.01, LOSSY), [(0.015, cloak.Isotropic(eps))])


def antenna(distance=0.06, eps=3.0):
    return cloak.Scene(rod(eps), cloak.LineSource([-distance, 0]))


def pair(gap=0.03):
    return cloak.Cluster(rod(), [[0, gap], [0, -gap]])


def test_a_sweep_of_a_source_gives_what_each_solve_gives():
    design = cloak.Design({"distance": 0.06}, antenna)
    r = cloak.sweep(design, [2e9, 3e9], parameters={"distance": [0.04, 0.09]}, angles=[0, 90], gain=True)
    one = rod().solve(3e9, source=cloak.LineSource([-0.04, 0]))
    assert r.dims == ("distance", "frequency")
    assert "scattering" not in r
    np.testing.assert_allclose([r.emitted[0, 1], r.absorbed[0, 1]], [one.emitted, one.absorbed], rtol=1e-12)
    np.testing.assert_allclose(r.pattern[0, 1], one.pattern([0, 90]), rtol=1e-12)
    bare = rod().bare().solve(3e9, source=cloak.LineSource([-0.04, 0]))
    assert r.gain[0, 1] == pytest.approx(bare.scattered / one.scattered, rel=1e-12)


def test_a_study_sets_the_polarisation_of_beams_and_of_cylinders():
    beam = cloak.sweep(cloak.Scene(rod(), cloak.Beam(0.05)), 3e9, ["TM", "TE"]).scattered
    assert beam[1] == rod().solve(3e9, source=cloak.Beam(0.05, polarization="TE")).scattered != beam[0]
    r = cloak.sweep(pair(), 3e9, ["TM", "TE"], theta=[50, 90], angles=[20])
    one = pair().solve(3e9, "TE", theta=50)
    assert r.extinction[1, 0] == one.extinction
    np.testing.assert_array_equal(r.body_absorption[1, 0], one.body_absorption)


def test_searches_bands_and_tolerances_are_about_the_scattered_power():
    design = cloak.Design({"eps": cloak.Parameter(-9, 9, value=3)}, antenna)
    best = cloak.optimize(design, cloak.Objective(frequency=1e9))
    tried = cloak.sweep(design, 1e9, parameters={"eps": np.linspace(-9, 9, 50)}).scattered
    assert best.objective <= tried.min()
    nominal = cloak.sweep(antenna(), 3e9).scattered
    assert cloak.tolerance(design, 3e9, samples=20).nominal == pytest.approx(nominal, rel=1e-12)
    with pytest.warns(cloak.CloakWarning, match="lower bound"):  # Longer waves only scatter less.
        band = cloak.bandwidth(antenna(), 3e9, limit=1.05 * nominal, resolution=1e-3)
    assert cloak.sweep(antenna(), band.upper).scattered == pytest.approx(1.05 * nominal, rel=1e-7)


def test_spheres_turn_through_a_parameter():
    dimer = cloak.Cluster(cloak.Scatterer("sphere", (0.1, LOSSY)), [[0, 0, -0.2], [0, 0, 0.2]])
    design = cloak.Design({"turn": 0}, lambda turn: cloak.Scene(dimer, theta=turn))
    average = cloak.Quantity.orientation_average("extinction")
    r = cloak.sweep(design, wavelength=1, parameters={"turn": [0, 70]}, of=average, angles=[30])
    assert r.extinction[1] == dimer.solve(wavelength=1, theta=70).extinction != r.extinction[0]
    assert r.of[0] == r.of[1] == dimer.orientation_average(wavelength=1).extinction


def test_a_clusters_accuracy_is_its_own_unless_one_is_given():
    assert 1e-12 < cloak.sweep(pair(0.016), 3e9, "TE").error_estimate < 1e-8
    assert cloak.sweep(pair(0.016), 3e9, "TE", accuracy=1e-10).error_estimate < 1e-10
    rough = cloak.Design(
        {"gap": cloak.Parameter(0.02, 0.03, value=0.03)}, lambda gap: cloak.Scene(pair(gap), max_order=2)
    )
    for study in (
        lambda: cloak.sweep(rough, 3e9),
        lambda: cloak.tolerance(rough, 3e9, samples=4),
        lambda: cloak.bandwidth(rough.at(), 3e9, resolution=0.01),
        lambda: cloak.optimize(rough, cloak.Objective(frequency=3e9), max_evaluations=20),
    ):
        with pytest.warns(cloak.CloakWarning, match="max_order"):
            study()


@pytest.mark.parametrize(
    "lighting",
    [
        {"source": {"kind": "line", "position": [0.05, 0], "type": "magnetic", "strength": 2j}},
        {"source": {"kind": "beam", "waist": 0.05, "focus": [0, 0.01]}, "incidence": {"polarization": "TE"}},
    ],
)
def test_a_loaded_design_keeps_its_source(lighting):
    core = {"core": {"radius": 0.01, "material": {"eps": "5-1j"}}}
    for bodies in (core, {"bodies": [{"positions": [[0, 0], [0, 0.04]], **core}]}):
        design = {"geometry": "cylinder", "frequency": 3e9, **lighting, **bodies}
        loaded = pickle.loads(pickle.dumps(cloak.load(design)))
        assert cloak.solve(design).absorbed == loaded.solve().absorbed == cloak.sweep(loaded).absorbed


def test_what_a_scene_cannot_use_is_refused():
    for call, words in [
        (lambda: cloak.Scene(rod()), "only with a source"),
        (lambda: cloak.Scene(rod(), cloak.Beam(0.05), theta=40), "no plane wave"),
        (lambda: cloak.Scene(rod(), cloak.Dipole([0, 0, 1])), "for spheres"),
        (lambda: cloak.sweep(antenna(), 3e9, "TE"), "polarization"),
        (lambda: cloak.sweep(cloak.Scene(pair(), polarization="TE"), 3e9, "TM"), "polarization"),
        (lambda: cloak.sweep(antenna(), 3e9, of="backscatter"), "plane wave"),
        (lambda: cloak.sweep(pair(), 3e9, multipoles=2), "one body"),
        (lambda: cloak.sweep(rod(), 3e9, of="emitted"), "needs a source"),
    ]:
        with pytest.raises(cloak.Error, match=words):
            call()
