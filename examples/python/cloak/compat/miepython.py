"""The main calls of miepython 3.

As there, `m` is the sphere's index, of which either sign of the imaginary part is loss, and a real
part of 0 means a perfect conductor. `x` is the size parameter, and `mu` is cos(theta).

>>> from cloak.compat import miepython
>>> qext, qsca, qback, g = miepython.efficiencies(1.5 - 0.1j, 4, 2 * np.pi, n_env=1.33)
>>> print(f"{qext:.6f} {g:.6f}")
0.684095 0.771216
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import spheres
from .._errors import Error
from .._inputs import Array

__all__ = [
    "S1_S2", "an_bn", "coefficients", "e_near", "e_near_cartesian", "efficiencies", "efficiencies_mx",
    "eh_near", "eh_near_cartesian", "h_near", "h_near_cartesian", "i_par", "i_per", "i_unpolarized",
    "intensities", "phase_matrix", "single_sphere",
]  # fmt: skip


# The real package has these calls in submodules too.
core = field = sys.modules[__name__]
sys.modules.update({f"{__name__}.core": core, f"{__name__}.field": field})


def _left_out(what: str) -> NotImplementedError:
    return NotImplementedError(f"cloak.compat.miepython leaves out {what}")


def _read(m: ArrayLike, x: ArrayLike, pick: Callable[[Any], list[Any]], **asked: Any) -> list[Array]:
    """What `pick` takes from the results at each point. A sphere of no size or no contrast gives 0."""
    index, size = np.broadcast_arrays(np.asarray(m, complex), np.asarray(x, float))
    index = index.real - 1j * abs(index.imag)
    metal = (index.real == 0) & (size != 0)
    other = (index.real != 0) & (size != 0) & (index != 1)
    walls = pick(spheres(size[metal, None], conductor="pec", wavelength=2 * np.pi, **asked))
    rest = pick(spheres(size[other, None], n=index[other, None], wavelength=2 * np.pi, **asked))
    found = [np.zeros(size.shape + one.shape[1:], one.dtype) for one in rest]
    for whole, first, second in zip(found, walls, rest, strict=True):
        whole[metal], whole[other] = first, second
    return found


def efficiencies_mx(m: ArrayLike, x: ArrayLike, n_pole: int = 0, e_field: bool = True) -> tuple[Any, ...]:
    """qext, qsca, qback and g. With `n_pole`, those of one electric or magnetic multipole."""
    if n_pole:
        c = coefficients(m, x, n_pole)[0 if e_field else 1][..., -1]
        weight = np.divide(2 * n_pole + 1, np.square(x), where=np.not_equal(x, 0), out=np.zeros(np.shape(x)))
        power = weight * abs(c) ** 2
        return 2 * weight * c.real, 2 * power, (2 * n_pole + 1) * power, 0 * power
    if isinstance(m, (complex, float)) and isinstance(x, (float, int)) and m.real and x and m != 1:
        r = spheres(x, n=complex(m.real, -abs(m.imag)), wavelength=2 * np.pi)
        shadow = np.pi * x * x
        return r.extinction / shadow, r.scattering / shadow, r.backscatter / shadow, r.asymmetry

    def pick(r: Any) -> list[Any]:
        q = r.efficiencies
        return [q.extinction, q.scattering, q.backscatter, r.asymmetry]

    return tuple(one[()] for one in _read(m, x, pick))


def efficiencies(m: ArrayLike, d: ArrayLike, lambda0: ArrayLike, n_env: ArrayLike = 1.0) -> tuple[Any, ...]:
    """qext, qsca, qback and g, from the diameter and the wavelength in vacuum."""
    return efficiencies_mx(np.divide(m, n_env), np.pi * np.multiply(d, n_env) / np.asarray(lambda0))


def single_sphere(m: complex, x: float, n_pole: int, e_field: bool) -> tuple[Any, ...]:
    return efficiencies_mx(m, x, n_pole, e_field)


def coefficients(m: ArrayLike, x: ArrayLike, n_pole: int = 0, internal: bool = False) -> Array:
    """[a, b], each from order 1 to `n_pole`, or to Wiscombe's number of terms."""
    if internal:
        raise _left_out("the internal coefficients")
    if not n_pole and (np.ndim(m) or np.ndim(x)):
        raise Error("with arrays, n_pole must say how many orders to give")
    size = float(np.max(x))
    orders = n_pole or int(size + 4.05 * size**0.33333 + 2)
    return np.conj(_read(m, x, lambda r: [r.coefficients.a, r.coefficients.b], coefficients=orders))


def an_bn(m: complex, x: float, n_pole: int = 0) -> tuple[Array, Array]:
    a, b = coefficients(m, x, n_pole)
    return a, b


def _angles(mu: ArrayLike) -> Array:
    cosines = np.atleast_1d(np.asarray(mu, float))
    rounded = np.where(abs(cosines) < 1 + 1e-12, np.clip(cosines, -1, 1), cosines)
    if not np.all(abs(rounded) <= 1):
        raise Error("mu: it is a cosine, and must be from -1 to 1")
    return np.asarray(np.degrees(np.arccos(rounded)))


def _divisor(m: complex, x: float, norm: str) -> float:
    kind = norm.lower()
    fixed = {"wiscombe": 1.0, "bohren": 0.5, "qsca": x * np.pi**0.5, "scattering_efficiency": x * np.pi**0.5}
    if kind in fixed:
        return float(fixed[kind])
    qext, qsca, _, _ = efficiencies_mx(m, x)
    if not qsca > 0:
        raise Error(f"norm: {norm!r} needs a sphere that scatters; use 'wiscombe'")
    for names, square in (
        (("albedo", "a"), np.pi * qext),
        (("one", "1", "unity"), np.pi * qsca),
        (("4pi", "four_pi"), qsca / 4),
        (("qext", "extinction_efficiency"), np.pi * qsca / qext),
    ):
        if kind in names:
            return float(x * square**0.5)
    raise Error(f"norm: {norm!r} is not one of albedo, one, 4pi, qext, qsca, bohren and wiscombe")


def S1_S2(m: complex, x: float, mu: ArrayLike, norm: str = "albedo", n_pole: int = 0) -> tuple[Array, Array]:
    """The two amplitudes at each angle."""
    if n_pole:
        raise _left_out("the amplitudes of a single multipole")
    angles = _angles(mu)
    s1, s2 = _read(m, x, lambda r: [r.amplitude.s1, r.amplitude.s2], angles=angles)
    divisor = _divisor(m, x, norm)
    return s1 / divisor, s2 / divisor


def i_per(m: complex, x: float, mu: ArrayLike, norm: str = "albedo", n_pole: int = 0) -> Array:
    return np.asarray(abs(S1_S2(m, x, mu, norm, n_pole)[0]) ** 2)


def i_par(m: complex, x: float, mu: ArrayLike, norm: str = "albedo", n_pole: int = 0) -> Array:
    return np.asarray(abs(S1_S2(m, x, mu, norm, n_pole)[1]) ** 2)


def i_unpolarized(m: complex, x: float, mu: ArrayLike, norm: str = "albedo", n_pole: int = 0) -> Array:
    return np.asarray(np.mean(np.abs(S1_S2(m, x, mu, norm, n_pole)) ** 2, axis=0))


def intensities(
    m: complex,
    d: float,
    lambda0: float,
    mu: ArrayLike,
    n_env: float = 1.0,
    norm: str = "albedo",
    n_pole: int = 0,
) -> tuple[Array, Array]:
    """The parallel and the perpendicular intensity."""
    s1, s2 = S1_S2(m / n_env, np.pi * d * n_env / lambda0, mu, norm, n_pole)
    return abs(s2) ** 2, abs(s1) ** 2


def phase_matrix(m: complex, x: float, mu: ArrayLike, norm: str = "albedo", n_pole: int = 0) -> Array:
    """The Mueller matrix, with a last axis for the angles if there are several."""
    if n_pole:
        raise _left_out("the amplitudes of a single multipole")
    angles = _angles(mu)
    s11, s12, s33, s34 = _read(m, x, lambda r: [r.mueller[name] for name in r.mueller], angles=angles)
    o = np.zeros_like(s11)
    matrix = np.array([[s11, s12, o, o], [s12, s11, o, o], [o, o, s33, -s34], [o, o, s34, s33]])
    return np.asarray(matrix.squeeze() / _divisor(m, x, norm) ** 2)


def eh_near_cartesian(
    lambda0: float,
    d_sphere: float,
    m_sphere: complex,
    n_env: float,
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    include_incident: bool = True,
    n_pole: int = 0,
    abcd: Any = None,
) -> tuple[Array, Array]:
    """E and H, each with x, y and z along its first axis, in the signs of exp(-iwt)."""
    if n_pole or abcd is not None:
        raise _left_out("n_pole and abcd in near fields")
    points = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    index = complex(m_sphere)
    body: dict[str, Any] = {"n": complex(index.real, abs(index.imag))} if index.real else {"conductor": "pec"}

    def fields(part: str) -> Any:
        wave = {"wavelength": lambda0, "host": n_env**2, "convention": "physics"}
        return spheres(d_sphere / 2, **body, **wave, points=points, part=part).fields  # type: ignore[arg-type]

    total = fields("total")
    e, h = total.E, total.eta0_H
    if not include_incident:  # Inside, the field is the total one all the same.
        outside, alone = np.linalg.norm(points, axis=-1, keepdims=True) >= d_sphere / 2, fields("scattered")
        e, h = np.where(outside, alone.E, e), np.where(outside, alone.eta0_H, h)
    return np.moveaxis(e, -1, 0), np.moveaxis(h, -1, 0) / n_env


def eh_near(
    lambda0: float,
    d_sphere: float,
    m_sphere: complex,
    n_env: float,
    r: ArrayLike,
    theta: ArrayLike,
    phi: ArrayLike,
    include_incident: bool = True,
    n_pole: int = 0,
    abcd: Any = None,
) -> tuple[Array, Array]:
    """The same in spherical coordinates and components."""
    radius, polar, azimuth = np.broadcast_arrays(r, theta, phi)
    sine, cosine, along, across = np.sin(polar), np.cos(polar), np.cos(azimuth), np.sin(azimuth)
    units = np.array(
        [
            [sine * along, sine * across, cosine],
            [cosine * along, cosine * across, -sine],
            [-across, along, 0 * sine],
        ]
    )
    x, y, z = radius * units[0]
    e, h = eh_near_cartesian(lambda0, d_sphere, m_sphere, n_env, x, y, z, include_incident, n_pole, abcd)
    return (units * e).sum(axis=1), (units * h).sum(axis=1)


def e_near_cartesian(*arguments: Any, **keywords: Any) -> Array:
    return eh_near_cartesian(*arguments, **keywords)[0]


def h_near_cartesian(*arguments: Any, **keywords: Any) -> Array:
    return eh_near_cartesian(*arguments, **keywords)[1]


def e_near(*arguments: Any, **keywords: Any) -> Array:
    return eh_near(*arguments, **keywords)[0]


def h_near(*arguments: Any, **keywords: Any) -> Array:
    return eh_near(*arguments, **keywords)[1]
