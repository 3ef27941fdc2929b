"""Objects against design files that say the same."""

import json
import pickle

import numpy as np
import pytest
from conftest import DESIGNS
from numpy.testing import assert_allclose

import cloak
from cloak import Isotropic, Quantity, Tensor

TABLE = "wavelength (mm), n, k, humidity\n10, 1.5, 0.1, 40\n50, 1.7, 0.2, 41\n"
MEDIA = [
    (Isotropic(3 - 0.1j), {"eps": 3 - 0.1j}),
    (cloak.refractive_index(2 - 0.1j), {"n": 2 - 0.1j}),
    (cloak.Uniaxial(Tensor.uniaxial(0.5, 2), 1.5), {"eps": {"r": 0.5, "t": 2}, "mu": 1.5}),
    (
        cloak.LossTangent(3.66, 0.0037, 2, 0.1),
        {"eps": 3.66, "tan_delta": 0.0037, "mu": 2, "tan_delta_mu": 0.1},
    ),
    (cloak.Lorentz(5e9, 6e9, 1e8), {"eps": {"lorentz": {"pole": 5e9, "zero": 6e9, "gamma": 1e8}}}),
    (
        cloak.Dispersive(mu=cloak.Drude(6e9, 1e8, 2)),
        {"mu": {"drude": {"zero": 6e9, "gamma": 1e8, "eps_inf": 2}}},
    ),
    (
        cloak.Debye(eps_static=80, eps_inf=5, tau=9e-12, alpha=0.1),
        {"eps": {"debye": {"eps_static": 80, "eps_inf": 5, "tau": "9 ps", "alpha": 0.1}}},
    ),
    (cloak.Conductivity(0.5), {"eps": {"conductivity": 0.5}}),
    (
        cloak.Graded.table([(0.01, Isotropic(2)), (0.02, Isotropic(4 - 1j))]),
        {
            "profile": [
                {"radius": 0.01, "material": {"eps": 2}},
                {"radius": 0.02, "material": {"eps": 4 - 1j}},
            ]
        },
    ),
    (cloak.Graded(lambda r: Isotropic(1 + 100 * r)), {"profile": {"eps": "1 + r / 1 cm"}}),
]
CLOAKS = [
    (cloak.Cloak(0.02, 4), {"transform": "linear", "layers": 4}),
    (
        cloak.Cloak(0.02, 4, cloak.Cai(), spacing="virtual"),
        {"transform": "cai", "layers": 4, "spacing": "virtual"},
    ),
    (
        cloak.Cloak(0.02, "continuous", cloak.ConcaveUp(2), virtual_radius=0.002),
        {"transform": "concave_up", "exponent": 2, "layers": "continuous", "virtual_radius": 0.002},
    ),
    (
        cloak.Cloak(0.02, 3, pairs=cloak.Pairs("low_first", "TE", thickness_ratio=2)),
        {"transform": "linear", "layers": 3, "pairs": "low_first", "pairs_for": "TE", "thickness_ratio": 2},
    ),
    (
        cloak.Cloak(0.02, 3, "schurig", dispersion=cloak.Resonators(frequency=8e9, loss=0.01)),
        {
            "transform": "schurig",
            "layers": 3,
            "dispersion": {"model": "lorentz", "frequency": 8e9, "loss": 0.01},
        },
    ),
]
CORE = {"frequency": 8.5e9, "core": {"radius": 0.01, "material": "pec"}}


@pytest.mark.parametrize(("medium", "typed"), MEDIA)
def test_media(medium, typed):
    wanted = cloak.solve({"geometry": "sphere", **CORE, "layers": [{"radius": 0.02, "material": typed}]})
    got = cloak.Scatterer("sphere", (0.01, "pec"), [(0.02, medium)]).solve(8.5e9)
    assert_allclose([got.extinction, got.gain], [wanted.extinction, wanted.gain], rtol=1e-9)


@pytest.mark.parametrize(("shell", "typed"), CLOAKS)
def test_cloaks(shell, typed):
    wave = {"incidence": {"polarization": "TE", "theta": 70}}
    wanted = cloak.solve({"geometry": "cylinder", **CORE, **wave, "cloak": {"radius": 0.02, **typed}})
    rod = pickle.loads(pickle.dumps(cloak.Scatterer("cylinder", (0.01, "pec"), cloak=shell)))
    assert_allclose(rod.solve(8.5e9, "TE", theta=70).blockage_width, wanted.blockage_width, rtol=1e-9)


def test_a_transform_and_a_medium_of_one_s_own():
    class Straight:
        stretch = 1

        def map(self, radii, r):
            slope = radii.outer / (radii.outer - radii.inner)
            return (r - radii.inner) * slope, self.stretch * slope

    class Glass:
        def at(self, frequency):
            return cloak.Material(eps=2 + frequency / 1e10, mu=1.1)

    def ball(medium, transform):
        return cloak.Scatterer("sphere", (0.01, medium), cloak=cloak.Cloak(0.02, 5, transform))

    wanted = ball(cloak.Isotropic(3, 1.1), cloak.Linear()).gain(1e10)
    assert_allclose(ball(Glass(), Straight()).gain(1e10), wanted, rtol=1e-9)
    Straight.stretch = 2
    with pytest.raises(cloak.Error, match="slope"):
        ball(Isotropic(3), Straight())
    with pytest.raises(ZeroDivisionError):
        cloak.Scatterer("sphere", (1, cloak.Graded(lambda r: 1 / 0))).solve(1e8)


def test_material_files(tmp_path):
    (file := tmp_path / "glass.csv").write_text(TABLE)
    with pytest.warns(cloak.CloakWarning, match="humidity") as caught:
        glass = cloak.read_material(file)
    assert caught[0].filename == __file__
    file.unlink()
    again = pickle.loads(pickle.dumps(glass))
    assert_allclose(again.at(wavelength=[0.01, 0.03], convention="physics").n, [1.5 + 0.1j, 1.6 + 0.15j])
    with pytest.raises(cloak.Error, match="glass.csv"):
        glass.at(wavelength=1)
    with pytest.raises(cloak.Error, match="glass.csv"):
        cloak.read_material(file)


def test_a_loaded_design_has_its_own_wave():
    body = pickle.loads(pickle.dumps(cloak.load(DESIGNS / "oblique.yml", set={"theta": 50})))
    wanted = cloak.solve(DESIGNS / "oblique.yml", set={"theta": 50})
    response = pickle.loads(pickle.dumps(body.solve()))
    assert_allclose([response.scattering, response.gain], [wanted.scattering, wanted.gain], rtol=1e-12)
    assert body.solve(theta=90).scattering != response.scattering
    listed, stack = cloak.layers(DESIGNS / "schurig.yml").layers, cloak.load(DESIGNS / "schurig.yml").stack()
    assert_allclose(stack.mu.r[1:], listed.mu.r[1:], rtol=1e-14)
    assert stack.kind.tolist() == listed.kind.tolist()


def test_commands_give_arrays_and_pickle(tmp_path):
    output = {"angles": np.array([0, 90]), "points": [[0, 0, 0.03], [0.02, 0, 0]], "coefficients": True}
    design = {"geometry": "sphere", **CORE, "output": output, "sweep": {"frequency": ["1 GHz", -1, 3e9]}}
    one = cloak.solve(design | {"frequency": 3e9, "sweep": {}})
    assert one.amplitude.s1.dtype == complex and one.fields.E.shape == (2, 3)
    assert_allclose(
        one.coefficients.a, cloak.load(design | {"sweep": {}}).solve(3e9).coefficients().a, atol=1e-12
    )
    swept = pickle.loads(pickle.dumps(cloak.sweep(design | {"sweep": {"frequency": ["1 GHz", 3e9]}})))
    assert swept.fields.E.shape == (2, 2, 3) and swept.frequency.dtype == float
    assert_allclose(swept.bistatic.e_plane[1], one.bistatic.e_plane, rtol=1e-9)
    (file := tmp_path / "rod.yml").write_text(cloak.new("schurig"))
    assert cloak.field(file, points_per_side=5, part="scattered").fields.poynting.shape == (5, 5, 3)


def test_a_command_s_warnings_and_errors(capfd):
    design = {"geometry": "sphere", **CORE, "layers": [{"radius": 0.02, "material": {"eps": "2+1j"}}]}
    with pytest.raises(cloak.Error, match="layers.1") as caught:
        cloak.solve(design)
    assert (caught.value.cause, caught.value.region) == ("gain", 1)
    with pytest.warns(cloak.CloakWarning, match="nothing depends on it"):
        assert len(cloak.solve(design | {"allow_gain": True, "parameters": {"t": 1}}).warnings) == 1
    for options, words in (
        ({"colour": "red"}, "colour"),
        ({"csv": True}, "returned"),
        ({"set": {"x": 1}}, "x"),
    ):
        with pytest.raises(cloak.Error, match=words):
            cloak.solve(design, **options)
    with pytest.raises(cloak.Error, match="nowhere.yml"):
        cloak.solve("nowhere.yml")
    assert capfd.readouterr() == ("", "")


def test_quantities_pickle_and_combine():
    response = cloak.Scatterer("sphere", (0.01, "pec"), [(0.012, Isotropic(4 - 1j))]).solve(1e10)
    echo = Quantity.bistatic([90, 180], "h_plane")
    twice = pickle.loads(pickle.dumps(np.float64(2) * echo / Quantity.backscatter() - 1))
    assert_allclose(response.read(twice[-1]), 1, rtol=1e-9)
    larger = Quantity.formula([echo, echo.bare()], max)
    assert_allclose(response.read(larger), np.maximum(response.read(echo), response.bare.read(echo)))
    assert json.dumps(response.read("gain")) and "Response of a sphere" in repr(response)
