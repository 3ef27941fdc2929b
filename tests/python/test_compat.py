"""The same calls on cloak's stand-ins and on the real packages."""

import inspect

import numpy as np
import pytest
from conftest import optional
from numpy.testing import assert_allclose

from cloak import CloakWarning, compat

MU = np.array([1, 0.3, -0.8, -1])
NORMS = ("albedo", "one", "4pi", "qext", "qsca", "bohren", "wiscombe")
NEAR = (1.0, 0.6, 1.5 - 0.1j, 1.2, np.array([[0.1, 0.5], [0.2, 0.9]]), 0.1, 0.2)
MIEPYTHON = [
    ("efficiencies", (1.5 - 0.1j, 4, 2 * np.pi, 1.33)),
    ("efficiencies", (np.array([1.5 + 0.1j, 0.3 - 3j]), 0.2, np.array([0.4, 0.6]))),
    ("efficiencies_mx", (1.33, np.array([0, 0.5, 30]))),
    ("efficiencies_mx", (1.5 + 0.1j, 3.0)),
    ("efficiencies_mx", (-1j, 2.0)),
    ("efficiencies_mx", (1.0, 2.0)),
    ("efficiencies_mx", (1.5 - 0.1j, np.array([2.0, 3.0]), 2, False)),
    ("single_sphere", (2 - 0.1j, 1.0, 1, True)),
    ("coefficients", (1.5 - 0.1j, 5.0)),
    ("coefficients", (np.array([1.5, 2 - 1j]), np.array([1.0, 5.0]), 3)),
    ("an_bn", (1.5 - 0.1j, 1.0, 2)),
    *(("S1_S2", (1.5 - 0.1j, 2.0, MU, norm)) for norm in NORMS),
    *(
        (name, (1.5 - 0.1j, 2.0, mu))
        for name in ("i_par", "i_per", "i_unpolarized", "phase_matrix")
        for mu in (MU, 0.2)
    ),
    ("intensities", (1.5 - 0.1j, 0.5, 0.6, MU, 1.33)),
    *((f"{field}_near{kind}", NEAR) for field in ("e", "h", "eh") for kind in ("", "_cartesian")),
    ("eh_near_cartesian", (*NEAR, False)),
]
X, M = np.array([[1.0, 2, 3], [2, 4, 6.5]]), np.array([1.5 + 0.1j, 0.3 + 2j, 1.2])
PLACES = (np.array([0.3, 1.1, 3.0]), np.array([0.1, 0.2, 1.0]), np.array([0.2, -0.9, 2.0]))
SCATTNLAY = [
    ("scattnlay", (X[0], M)),
    ("scattnlay", (X, M, np.radians([0, 70, 180]))),
    ("scattnlay", (X[0], M, np.radians([30]), -1, 1)),
    ("scattnlay", (np.array([1.0, 1, 2]), M)),
    ("scattcoeffs", (X[0], M, 8)),
    ("scattcoeffs", (X, np.array([M, M + 0.1]), 12, 0)),
    ("fieldnlay", (X[0], M, *PLACES)),
    ("fieldnlay", (X, M, *PLACES)),
]


def assert_alike(got, wanted, tolerance):
    assert len(got) == len(wanted)
    for ours, theirs in zip(got, wanted, strict=True):
        assert np.shape(ours) == np.shape(theirs)
        assert_allclose(ours, theirs, atol=tolerance * np.max(np.abs(theirs), initial=0) + 1e-15, rtol=0)


@pytest.mark.parametrize(("name", "arguments"), MIEPYTHON)
def test_miepython(name, arguments):
    real = optional("miepython")
    # It ends its sums at Wiscombe's order, which leaves about six digits in a near field.
    tolerance = 1e-4 if "near" in name else 1e-6
    assert_alike(getattr(compat.miepython, name)(*arguments), getattr(real, name)(*arguments), tolerance)


@pytest.mark.parametrize(("name", "arguments"), SCATTNLAY)
def test_scattnlay(name, arguments):
    got, wanted = (getattr(module, name)(*arguments) for module in (compat.scattnlay, optional("scattnlay")))
    assert np.shape(got[0]) == np.shape(wanted[0])
    assert_alike(got[1:], wanted[1:], 1e-8)


@pytest.mark.parametrize("package", ["miepython", "scattnlay"])
def test_the_keywords_are_theirs(package):
    ours, theirs = getattr(compat, package), optional(package)
    for name in ours.__all__:
        own = list(inspect.signature(getattr(ours, name)).parameters)
        assert own in (list(inspect.signature(getattr(theirs, name)).parameters), ["arguments", "keywords"])


def test_miepython_s_submodules():
    from cloak.compat.miepython.field import e_near

    assert e_near is compat.miepython.core.e_near


def test_what_is_left_out_is_said():
    with pytest.raises(NotImplementedError, match="internal"):
        compat.miepython.coefficients(1.5, 1.0, internal=True)
    with pytest.warns(CloakWarning, match="nmax"):
        compat.scattnlay.scattnlay(X[0], M, nmax=2)
