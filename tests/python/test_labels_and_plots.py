import numpy as np
import pytest
from conftest import optional
from numpy.testing import assert_allclose, assert_array_equal

import cloak

W = np.linspace(4e-7, 8e-7, 5)
RADII = np.array([[5e-8, 7e-8], [6e-8, 9e-8], [8e-8, 1e-7]])
ROD = cloak.Scatterer("cylinder", (0.0271, "pec"), cloak=cloak.Cloak(0.0589, 10, "schurig"))


def test_labelled_arrays_broadcast_by_name():
    xr = optional("xarray")
    w = xr.DataArray(W, {"wavelength": W})
    radii = xr.DataArray(RADII.T, {"design": list("abc")}, ("region", "design"))
    n = xr.concat([2 + 0 * w, 1.3 + w * 1e5], "region")
    r = cloak.spheres(radii, n=n, wavelength=w, angles=[0, 90], derivatives="radii")
    plain = cloak.spheres(RADII[:, None], n=n.values.T, wavelength=W, angles=[0, 90])
    assert r.bistatic.e_plane.dims == ("design", "wavelength", "angle")
    assert r.derivatives.radii.scattering.dims == ("design", "wavelength", "region")
    assert_allclose(r.bistatic.e_plane.sel(design="b", angle=90), plain.bistatic.e_plane[1, :, 1], rtol=1e-12)
    assert_allclose(r.efficiencies.scattering.sel(wavelength=W[2]), plain.efficiencies.scattering[:, 2], 1e-9)
    sizes = xr.DataArray(RADII[:, 0], dims="size")
    assert cloak.cylinders(sizes, n=2, wavelength=w).scattering.dims == ("size", "wavelength")
    assert cloak.sweep(ROD, wavelength=w * 1e5).scattering.dims == ("wavelength",)
    with pytest.raises(cloak.Error, match="do not agree"):
        cloak.spheres(radii, n=n, wavelength=xr.DataArray(W, {"wavelength": W[::-1]}))
    with pytest.raises(cloak.Error, match="needs labels too"):
        cloak.spheres(radii, n=n, wavelength=W)


def test_regions_go_by_their_name_and_never_by_their_length():
    xr = optional("xarray")
    core = xr.DataArray([5e-8, 6e-8], dims="size")
    with pytest.raises(cloak.Error, match="its last axis"):
        cloak.spheres(core, n=[1.5, 2], wavelength=5e-7)
    listed = cloak.spheres(
        [core, 9e-8], n=[1.5, 2], wavelength=5e-7, angles=xr.DataArray([0, 9], dims="theta")
    )
    assert listed.bistatic.e_plane.dims == ("size", "theta")
    assert_allclose(listed.scattering[1], cloak.spheres(RADII[1], n=[1.5, 2], wavelength=5e-7).scattering)
    radii = xr.DataArray(RADII[0], {"region": ["core", "shell"]})
    r = cloak.spheres(radii, n=[1.5, 2 - 0.1j], wavelength=5e-7, layer_absorption=True)
    assert_allclose(r.layer_absorption.sel(region="shell"), r.absorption)
    with pytest.raises(cloak.Error, match="order of their regions"):
        cloak.spheres(radii, n=xr.DataArray([2, 1.5], {"region": ["shell", "core"]}), wavelength=5e-7)
    assert cloak.Isotropic(2).at(wavelength=core).eps.dims == ("size",)


@pytest.fixture
def axes():
    plt = optional("matplotlib.pyplot")
    figure, (mine, other) = plt.subplots(2)
    yield mine
    assert not other.has_data()
    figure.canvas.draw()
    plt.close(figure)


def test_spectra(axes):
    r = cloak.spheres(RADII[:, None], n=[2, 1.5], wavelength=W)
    assert cloak.plot.spectrum(r, "extinction", decibels=True, ax=axes) is axes
    assert_array_equal(axes.lines[2].get_xydata(), np.transpose([W, 10 * np.log10(r.extinction[2])]))
    assert axes.get_ylabel() == "extinction (dBsm)"
    swept = cloak.sweep(ROD, [8e9, 9e9, 1e10], theta=[60, 90])
    cloak.plot.spectrum(swept, "scattering", against="theta", ax=axes)
    assert axes.lines[-1].get_label() == "scattering, frequency = 1e+10"
    assert_array_equal(axes.lines[-1].get_ydata(), swept.scattering[:, 2])


def test_a_file_s_sweep_has_a_curve_for_each_case(axes):
    rod = {"geometry": "cylinder", "core": {"radius": 0.01, "material": "pec"}, "output": {"multipoles": 1}}
    r = cloak.sweep(rod | {"sweep": {"frequency": [1e9, 2e9, 3e9], "theta": [60, 90]}})
    cloak.plot.spectrum(r, "multipoles.scattering", ax=axes)
    assert axes.lines[-1].get_label() == "multipoles.scattering, theta = 90, order = 1"
    assert_array_equal(axes.lines[-1].get_ydata(), r.multipoles.scattering[r.theta == 90, 1])
    one = cloak.spheres(1.0, n=1.5, wavelength=2, angles=[0, 90, 180])
    assert_allclose(
        cloak.plot.pattern(one, ax=axes).lines[-1].get_ydata(), 10 * np.log10(one.bistatic.h_plane)
    )


def test_a_large_sphere_s_echo_stays_on_the_chart(axes):
    response = cloak.Scatterer("sphere", (1.0, cloak.Isotropic(2 - 0.1j))).solve(wavelength=0.01)
    cloak.plot.pattern(response, ax=axes)
    assert axes.get_ylim()[0] < 10 * np.log10(response.backscatter)
    assert_allclose(axes.lines[0].get_ydata()[-1], 10 * np.log10(response.backscatter))


def test_layers_and_maps(axes):
    cloak.plot.layers(ROD, 8.5e9, ax=axes)
    radial = next(line for line in axes.lines if line.get_label() == "$\\mu_r$")
    assert_array_equal(radial.get_ydata()[2::2], ROD.stack(8.5e9).mu.r[1:].real)
    response = ROD.solve(8.5e9)
    cloak.plot.field(response, "enhancement", log=True, half_width=0.1, points_per_side=5, ax=axes)
    assert_allclose(axes.images[0].get_array()[3, 0], abs(response.fields([-0.1, 0.05]).E[2]) ** 2)
