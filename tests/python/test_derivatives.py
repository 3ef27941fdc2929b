"""Exact derivatives against central differences: from NumPy, under JAX and under PyTorch."""

import numpy as np
import pytest
from conftest import optional
from numpy.testing import assert_allclose

import cloak
from cloak import Tensor

SHARED = {"radii": np.array([[0.2, 0.35], [0.3, 0.4]]), "host": np.array(1.3)}
W, F = np.array([[0.9], [1.1], [1.6]]), np.array([[3e8], [2e8]])
N, EPS = np.array([2 - 0.1j, 1.3 - 0.4j]), np.array([3 - 0.2j, 1.5 - 0.1j])
CASES = [
    ("spheres", {"n": N, "wavelength": W}, {}),
    ("spheres", {"n": N.conj(), "wavelength": W}, {"convention": "physics"}),
    ("spheres", {"eps_r": EPS / 2, "eps_t": EPS, "mu": np.array(1.2 - 0.1j), "frequency": F}, {}),
    ("cylinders", {"eps": EPS[1:], "frequency": F}, {"conductor": "pec", "polarization": "TE"}),
    ("cylinders", {"eps_r": EPS / 2, "eps_phi": EPS, "eps_z": EPS * 2, "wavelength": W}, {"theta": [60, 80]}),
]


def score(module, case, inputs):
    """One real number that depends on every result."""
    name, _, options = case
    given = dict(inputs)
    if "eps_t" in given:
        given["eps"] = Tensor.uniaxial(given.pop("eps_r"), given.pop("eps_t"))
    elif "eps_r" in given:
        given["eps"] = Tensor(given.pop("eps_r"), given.pop("eps_phi"), given.pop("eps_z"))
    r = getattr(module, name)(**given, **options, angles=[20, 130])
    first, second = (r.amplitude[part] for part in r.amplitude)
    total = r.scattering + 2 * r.extinction * r.absorption - r.backscatter + getattr(r, "asymmetry", 0)
    return total.sum() + (abs(first) ** 2).sum() + (second * (1 + 2j)).real.sum()


def differences(case, name):
    """d/dRe + 1j d/dIm"""
    inputs = SHARED | case[1]
    slope = np.zeros_like(inputs[name])
    for index in np.ndindex(slope.shape):
        for direction in (1, 1j) if np.iscomplexobj(slope) else (1,):
            step = np.zeros_like(slope)
            step[index] = 1e-6 * abs(inputs[name][index]) * direction
            up, down = (score(cloak, case, inputs | {name: inputs[name] + way * step}) for way in (1, -1))
            slope[index] += direction * (up - down) / (2 * abs(step[index]))
    return slope


def test_numpy_derivatives_are_those_of_one_gradient():
    r = cloak.spheres(
        SHARED["radii"], eps=EPS, frequency=F, angles=[30], derivatives=["radii", "eps", "frequency"]
    )
    one = cloak.Scatterer(
        "sphere", (0.3, cloak.Isotropic(EPS[0])), [(0.4, cloak.Isotropic(EPS[1]))]
    ).gradient(3e8)
    by_radius = one.with_respect_to(1, "radius", angles=[30])
    assert_allclose(r.derivatives.radii.extinction[0, 1, 1], by_radius.extinction, rtol=1e-8)
    assert_allclose(r.derivatives.radii.amplitude.s1[0, 1, 1], by_radius.amplitude.s1, rtol=1e-8)
    by_eps = [one.with_respect_to(0, "eps", way).asymmetry for way in (1, 1j)]
    assert_allclose(r.derivatives.eps.asymmetry[0, 1, 0], complex(*by_eps), rtol=1e-8)
    assert_allclose(
        r.derivatives.frequency.scattering[0, 1], one.with_respect_to_frequency().scattering, 1e-8
    )


def test_numpy_derivatives_by_index_wavelength_and_host():
    given = {"n": N, "wavelength": 0.9, "host": 1.3}
    slopes = cloak.spheres([0.2, 0.35], **given, derivatives=list(given)).derivatives
    for name, step in (("n", np.array([0, 1e-6 - 2e-6j])), ("wavelength", 1e-6), ("host", 1e-6)):
        up, down = (cloak.spheres([0.2, 0.35], **given | {name: given[name] + w * step}) for w in (1, -1))
        exact = np.sum(np.conj(slopes[name].extinction) * step).real
        assert_allclose(exact, (up.extinction - down.extinction) / 2, rtol=1e-7)


@pytest.fixture
def jax():
    module = optional("jax")
    module.config.update("jax_enable_x64", True)
    return module


@pytest.mark.parametrize("case", CASES)
def test_jax_gradients(jax, case):
    inputs = SHARED | case[1]
    value, gradients = jax.jit(jax.value_and_grad(lambda given: score(cloak.jax, case, given)))(inputs)
    assert_allclose(value, score(cloak, case, inputs), rtol=1e-9)
    for name in inputs:
        assert_allclose(gradients[name], differences(case, name).conj(), rtol=2e-6, err_msg=name)


def test_jax_transforms_compose(jax):
    def extinction(radius, k):
        return cloak.jax.spheres([radius, 0.5], n=[2 - 1j * k, 1.4], wavelength=W[:, 0]).extinction

    radii, losses = np.array([0.1, 0.2]), np.array([0.01, 0.1, 0.3])
    grid = jax.jit(jax.vmap(jax.vmap(jax.jacfwd(extinction, 1), (None, 0)), (0, None)))(radii, losses)
    assert grid.shape == (2, 3, 3)
    assert_allclose(grid[1, 2], jax.jacrev(extinction, 1)(0.2, 0.3), rtol=1e-9)
    assert_allclose(grid[1, 2], (extinction(0.2, 0.3 + 1e-6) - extinction(0.2, 0.3 - 1e-6)) / 2e-6, rtol=1e-6)
    whole = jax.jit(lambda a: cloak.jax.spheres(a, n=1.5, wavelength=1))(0.3)
    assert_allclose(whole.asymmetry, cloak.spheres(0.3, n=1.5, wavelength=1).asymmetry, rtol=1e-12)
    with pytest.raises(cloak.Error, match="core"):
        jax.grad(lambda radius: extinction(radius, 0.1).sum())(-0.1)


def test_a_conductor_s_placeholder_spoils_no_derivative():
    slopes = [
        cloak.spheres([1, 2], conductor="pec", n=n, wavelength=5, derivatives="host")
        for n in ([np.nan, 1.5], 1.5)
    ]
    assert_allclose(*(one.derivatives.host.scattering for one in slopes), rtol=1e-12)


def test_jax_in_single_precision(jax):
    jax.config.update("jax_enable_x64", False)
    whole = {"n": 1.5, "frequency": np.arange(5, 7) * 10**9}
    assert_allclose(cloak.jax.spheres(0.1, **whole).scattering, cloak.spheres(0.1, **whole).scattering, 1e-5)
    with pytest.raises(cloak.Error, match="NumPy's"):
        jax.jit(lambda a: cloak.jax.spheres(a, **whole, angles=jax.numpy.linspace(0, 180, 3)))(0.1)
    slope = jax.grad(lambda a: cloak.jax.spheres(a, n=1.5, wavelength=5e-7).scattering)(1e-7)
    wanted = cloak.spheres(1e-7, n=1.5, wavelength=5e-7, derivatives="radii").derivatives.radii.scattering
    assert slope.dtype == np.float32
    assert_allclose(slope, wanted[0], rtol=1e-5)


@pytest.mark.parametrize("case", CASES)
def test_torch_gradients(case):
    torch = optional("torch")
    inputs = {name: torch.tensor(value, requires_grad=True) for name, value in (SHARED | case[1]).items()}
    score(cloak.torch, case, inputs).backward()
    for name, tensor in inputs.items():
        assert_allclose(tensor.grad.resolve_conj().numpy(), differences(case, name), rtol=2e-6, err_msg=name)


def test_torch_with_real_tensors_in_lists():
    torch = optional("torch")
    radius, index = (torch.tensor(value, dtype=torch.float64, requires_grad=True) for value in (0.2, 1.5))

    def amplitude(a, n):
        return cloak.torch.spheres([a, 0.4], n=[2 - 0.1j, n], wavelength=1.0, angles=45).amplitude.s1

    assert torch.autograd.gradcheck(amplitude, (radius, index))
    single = torch.tensor(0.2, requires_grad=True)
    cloak.torch.spheres(single, n=1.5, wavelength=1.0).scattering.backward()
    assert single.grad.dtype == torch.float32 and single.grad > 0
