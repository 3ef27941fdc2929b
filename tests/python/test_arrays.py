"""`spheres` and `cylinders`, against one `Scatterer` at a time."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cloak
from cloak import Quantity, Tensor

RADII = np.array([[0.2, 0.3, 0.5], [0.1, 0.4, 0.45], [0.3, 0.35, 0.9], [0.6, 0.7, 0.8]])
EPS = np.array([4 - 0.1j, -2 - 0.3j, 2.2])
WAVELENGTHS = np.linspace(0.7, 1.9, 11)
CROSS_SECTIONS = ("scattering", "extinction", "absorption", "backscatter")


def body(geometry, radii, media, **setting):
    media = [cloak.Uniaxial(one) if isinstance(one, (complex, Tensor)) else one for one in media]
    core, *layers = zip(radii, media, strict=True)
    return cloak.Scatterer(geometry, core, layers, **setting)


def assert_same(results, index, response):
    for name in CROSS_SECTIONS:
        assert_allclose(results[name][index], getattr(response, name), rtol=1e-9)


@pytest.mark.parametrize("geometry", ["sphere", "cylinder"])
def test_every_axis_broadcasts(geometry):
    solve = cloak.spheres if geometry == "sphere" else cloak.cylinders
    hosts = np.array([1.0, 1.77])[:, None, None]
    r = solve(RADII[:, None], eps=EPS, mu=1.2, wavelength=WAVELENGTHS, host=hosts)
    assert r.scattering.shape == (2, 4, 11)
    media = [cloak.Isotropic(eps, 1.2) for eps in EPS]
    for h, i, k in np.ndindex(2, 4, 11):
        one = body(geometry, RADII[i], media, host=hosts.flat[h])
        assert_same(r, (h, i, k), one.solve(wavelength=WAVELENGTHS[k]))


def test_any_layout_in_memory_gives_the_same():
    n = np.sqrt(EPS) * np.linspace(1, 1.1, 4)[:, None]
    wanted = cloak.spheres(RADII, n=n, wavelength=1.0).scattering
    records = np.zeros(n.shape, [("pad", "f8"), ("n", "c16")])
    records["n"] = n
    frozen = n.copy()
    frozen.flags.writeable = False
    for same in (
        np.asfortranarray(n),
        n[::-1].copy()[::-1],
        records["n"],
        n.astype(">c16"),
        n.tolist(),
        frozen,
    ):
        assert_allclose(
            cloak.spheres(np.asfortranarray(RADII), n=same, wavelength=1).scattering, wanted, 1e-13
        )
    assert cloak.spheres(RADII[:0], n=n[0], wavelength=1).scattering.shape == (0,)


def test_a_grid_longer_than_one_chunk():
    radii, wavelengths = np.linspace(0.1, 0.3, 301), np.linspace(1, 2, 307)
    grid = cloak.spheres(radii[:, None, None], n=1.5 - 0.1j, wavelength=wavelengths)
    flat = cloak.spheres(np.repeat(radii, 307)[:, None], n=1.5 - 0.1j, wavelength=np.tile(wavelengths, 301))
    assert_array_equal(grid.extinction.ravel(), flat.extinction)
    alone = cloak.spheres(radii[:, None, None], n=1.5 - 0.1j, wavelength=wavelengths, threads=1)
    assert_array_equal(grid.extinction, alone.extinction)


def test_one_sphere_takes_the_short_way_to_the_same_numbers():
    given = {"wavelength": 0.6, "host": 1.77, "convention": "physics"}
    short, long = cloak.spheres(0.5, n=2 + 0.1j, **given), cloak.spheres([0.5], n=[2 + 0.1j], **given)
    assert list(short) == list(long)
    for name in (*short, "efficiencies.extinction", "albedo", "frequency"):
        assert isinstance(long[name], float)
        assert_allclose(short[name], long[name], rtol=1e-13)


def test_anisotropic_layers_on_a_conductor_at_an_angle():
    eps = Tensor([0.4, 0.6], [2 - 0.1j, 3], 1.5)
    thetas = np.array([90, 70, 35])
    r = cloak.cylinders(RADII[0], eps=eps, conductor="pec", frequency=3e8, polarization=(1, 1j), theta=thetas)
    media = ["pec", Tensor(0.4, 2 - 0.1j, 1.5), Tensor(0.6, 3, 1.5)]
    for k, theta in enumerate(thetas):
        assert_same(r, k, body("cylinder", RADII[0], media).solve(3e8, (1, 1j), theta=theta))
    with pytest.warns(cloak.CloakWarning, match="its first value is ignored"):
        cloak.spheres([1, 2], n=[3, 2], conductor="pec", wavelength=9)


def test_measured_materials_and_hosts():
    gold = cloak.Dispersive(cloak.Drude(cloak.electronvolts(3), cloak.electronvolts(0.07), 9.0))
    silica = cloak.Isotropic(2.1)
    water = cloak.Tabulated.index(wavelength=[3e-7, 9e-7], n=[1.34, 1.33], k=1e-8)
    w = np.linspace(4e-7, 8e-7, 5)
    setting = {"host": water, "ignore_host_loss": True, "convention": "physics"}
    r = cloak.spheres([5e-8, 6e-8], materials=[silica, gold], wavelength=w, **setting)
    for k in range(5):
        assert_same(r, k, body("sphere", [5e-8, 6e-8], [silica, gold], **setting).solve(wavelength=w[k]))
    with pytest.raises(cloak.Error, match="host: it must be lossless"):
        cloak.spheres(5e-8, n=2, wavelength=w, host=water)


@pytest.mark.parametrize("count", [2, 5000])
def test_every_quantity(count):
    angles, points = np.array([[0, 40], [90, 180]]), np.linspace([0.05, 0, 0.1], [0.7, 0.2, 1.1], count)
    asked = {"coefficients": 3, "multipoles": 30, "legendre": 2, "layer_absorption": True}
    of = {"gain": "gain", "own": lambda response: 2 * response.absorption}
    r = cloak.spheres(RADII, eps=EPS, wavelength=1.0, angles=angles, points=points, of=of, **asked)
    one = body("sphere", RADII[2], EPS).solve(wavelength=1.0)
    assert_same(r, 2, one)
    assert_allclose(r.bistatic.h_plane[2], one.bistatic(angles).h_plane, rtol=1e-9)
    assert_allclose(r.amplitude.s2[2], one.amplitude(angles).s2, rtol=1e-9)
    assert_allclose(r.mueller.s33[2], one.mueller(angles).s33, rtol=1e-8)
    assert_allclose(r.coefficients.b[2], one.coefficients().b[:3], rtol=1e-9)
    assert_allclose(r.fields.eta0_H[2], one.fields(points).eta0_H, atol=1e-9)
    assert_allclose(r.of.gain[2], one.gain, rtol=1e-9)
    assert_allclose(r.of.own, 2 * r.absorption, rtol=1e-9)
    assert_allclose(r.layer_absorption.sum(-1), r.absorption, rtol=1e-8)
    assert_allclose(r.legendre[:, 1], r.asymmetry, rtol=1e-9)
    assert_allclose(
        (r.multipoles.electric.extinction + r.multipoles.magnetic.extinction).sum(-1), r.extinction
    )
    assert_allclose(r.radiation_pressure[2], one.radiation_pressure, rtol=1e-9)
    assert_allclose(r.efficiencies.backscatter[2], one.efficiencies.backscatter, rtol=1e-9)


@pytest.mark.parametrize("asked", [{}, {"angles": [0]}, {"points": [0, 0, 3]}, {"derivatives": "n"}])
def test_a_failed_point_is_named_or_nan(asked):
    n = np.full((3, 4, 2), 1.5 - 0.01j)
    n[1, 2, 1] = n[2, 0, 0] = 1.5 + 0.01j
    with pytest.raises(ValueError, match=re.escape("at index [1, 2]: layer 1")) as caught:
        cloak.spheres([1, 2], n=n, wavelength=3, **asked)
    assert (caught.value.cause, caught.value.region, caught.value.index) == ("gain", 1, (1, 2))
    r = cloak.spheres([1, 2], n=n, wavelength=3, on_failure="nan", **asked)
    assert np.argwhere(np.isnan(r.extinction)).tolist() == [[1, 2], [2, 0]]
    assert (r.failed, [one.index for one in r.failures]) == (2, [(1, 2), (2, 0)])


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"radii": [1, 2, 3]}, r"radii\[:, None\]"),
        ({"radii": [[1], [2], [3]], "wavelength": [1, 2]}, r"radii \(3,\), wavelength \(2,\)"),
        ({"radii": -1.0}, "core"),
        ({"radii": 1j}, "radii: it must be real"),
        ({"radii": "1 cm"}, "SI units"),
        ({"radii": [[1], [1, 2]]}, "no array of numbers"),
        ({"radii": np.ma.masked_less([[1.0], [2.0]], 2)}, "masked"),
        ({"n": None}, "give the materials"),
        ({"n": float("nan")}, "finite"),
        ({"n": None, "materials": [1.5]}, "no medium"),
        ({"n": -1.5}, "negative eps and mu"),
        ({"n": cloak.Isotropic(2)}, "materials"),
        ({"convention": None}, "a word"),
        ({"derivatives": True}, "name the arguments"),
        ({"eps": 2}, "not both"),
        ({"frequency": 1e9}, "either a frequency"),
        ({"convention": "physic"}, "did you mean 'physics'"),
        ({"host": 1.77 - 0.1j}, "lossless"),
        ({"threads": -1}, "threads"),
        ({"on_failure": "skip"}, "on_failure"),
        ({"part": "scattered"}, "needs points"),
        ({"derivatives": "size"}, "not one of"),
        ({"of": Quantity.blockage_width()}, "blockage_width"),
        ({"accuracy": 0}, "accuracy"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(cloak.Error, match=words):
        cloak.spheres(**{"radii": 1.0, "n": 1.5, "wavelength": 1.0} | given)


def test_efficiencies_do_not_follow_a_changed_array():
    for size in (3, 100_001):
        radii = np.full((size, 1), 0.1)
        r = cloak.spheres(radii, n=1.5, wavelength=1)
        before = r.efficiencies.scattering[0]
        radii *= 2
        if size == 3:
            assert r.efficiencies.scattering[0] == before
        else:
            with pytest.raises(cloak.Error, match="has been changed"):
                r.efficiencies  # noqa: B018


def test_results_read_well():
    r = cloak.spheres(RADII, eps=EPS, wavelength=WAVELENGTHS[:, None], angles=[0])
    assert re.search(r"bistatic\.e_plane +\[.*\.\.\..*\]  shape \(11, 4, 1\)", repr(r))
    assert "bistatic" in r and dict(r.amplitude).keys() == {"s1", "s2"}
    with pytest.raises(AttributeError, match="ask for it with points"):
        r.fields  # noqa: B018


def test_a_point_beyond_a_table_fails_alone():
    film = cloak.Tabulated.index(wavelength=[4e-7, 8e-7], n=[1.5, 1.7], k=0.01)
    w = np.append(np.linspace(4e-7, 8e-7, 20_000), 9e-7)
    given = {"materials": ["pec", cloak.Uniaxial(mu=Tensor.uniaxial(2, 1)), film], "wavelength": w}
    with pytest.raises(cloak.Error, match="layer 2: the table") as caught:
        cloak.spheres([4e-8, 5e-8, 6e-8], **given)
    assert (caught.value.region, caught.value.index) == (2, (20_000,))
    r = cloak.spheres([4e-8, 5e-8, 6e-8], **given, on_failure="nan")
    assert_same(r, -2, body("sphere", [4e-8, 5e-8, 6e-8], given["materials"]).solve(wavelength=8e-7))
    assert r.failed == 1
    hosts = cloak.spheres(1e-7, n=2, wavelength=5e-7, host=[1.7, 1.7 - 0.1j], on_failure="nan")
    assert [str(one)[:28] for one in hosts.failures] == ["at index [1]: host: it must "]
    with pytest.raises(cloak.Error, match="dispersion"):
        cloak.spheres(1e-7, materials=film, wavelength=5e-7, derivatives="wavelength")


def test_a_mistyped_keyword_is_named():
    with pytest.raises(TypeError, match="did you mean 'angles'"):
        cloak.spheres(1.0, n=1.5, wavelength=1.0, angle=30)
