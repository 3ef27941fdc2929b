"""The main calls of scattnlay 2.

As there, `x` has each layer's size parameter and `m` its index n + ik, along their last axis. `pl`
is the index of a perfectly conducting layer, or -1. cloak chooses its own number of terms, so
`terms` differs.

>>> from cloak.compat.scattnlay import scattnlay
>>> terms, Qext, Qsca, *rest = scattnlay(np.array([1.0, 2.0]), np.array([1.5 + 0.1j, 2]))
>>> print(f"{Qext:.6f} {Qsca:.6f}")
4.183397 4.037373
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import spheres
from .._errors import Error, warn
from .._native import vacuum_impedance

__all__ = ["fieldnlay", "scattcoeffs", "scattnlay"]


def _solve(x: ArrayLike, m: ArrayLike, pl: int, mp: bool, **asked: Any) -> Any:
    sizes, indices = np.asarray(x, float), np.asarray(m, complex)
    if sizes.ndim not in (1, 2) or indices.ndim not in (1, 2) or sizes.shape[-1] != indices.shape[-1]:
        raise Error("x and m must be 1-D or 2-D arrays, with one column for each layer")
    if not -1 <= pl < sizes.shape[-1]:
        raise Error(f"pl: it must be -1 or the index of a layer, but is {pl}")
    if mp:
        warn("mp: it is ignored; cloak keeps about ten digits in double precision")
    if np.any(np.diff(sizes) == 0):  # A layer of no thickness gets the least that there is.
        sizes = sizes.copy()
        for k in range(1, sizes.shape[-1]):
            inner, own = sizes[..., k - 1], sizes[..., k]
            sizes[..., k] = np.where(abs(own - inner) < 1e-13 * inner, np.nextafter(inner, np.inf), own)
    body: dict[str, Any] = {"n": indices}
    if pl >= 0:  # Nothing inside a conductor matters.
        sizes, indices = sizes[..., pl:], indices[..., pl + 1 :]
        body = {"conductor": "pec", "n": indices if indices.size else None}
    return spheres(
        sizes, **body, wavelength=2 * np.pi, convention="physics", allow_gain=True, of="modes", **asked
    )


def _terms(found: Any, nmax: int) -> Any:
    if 0 < nmax < np.max(found.of):
        warn(f"nmax: it is ignored, and the sums run on to order {np.max(found.of):.0f}")
    return np.asarray(found.of, int) if np.ndim(found.of) else int(found.of)


def scattcoeffs(
    x: ArrayLike, m: ArrayLike, nmax: int = -1, pl: int = -1, mp: bool = False
) -> tuple[Any, ...]:
    """terms, an and bn. Past the orders that count, the coefficients are 0."""
    terms = _terms(_solve(x, m, pl, False), -1)
    if nmax > 0:
        terms = 0 * terms + nmax
    found = _solve(x, m, pl, mp, coefficients=int(np.max(terms))).coefficients
    return terms, found.a, found.b


def scattnlay(
    x: ArrayLike, m: ArrayLike, theta: ArrayLike = (), nmax: int = -1, pl: int = -1, mp: bool = False
) -> tuple[Any, ...]:
    """terms, Qext, Qsca, Qabs, Qbk, Qpr, g, Albedo, S1 and S2. `theta` is in radians."""
    r = _solve(x, m, pl, mp, angles=np.degrees(theta) if np.size(theta) else None)
    none = np.zeros((*np.shape(r.scattering), 0), complex)
    s1, s2 = (r.amplitude.s1, r.amplitude.s2) if np.size(theta) else (none, none)
    q = r.efficiencies
    pressure = q.extinction - r.asymmetry * q.scattering
    numbers = q.extinction, q.scattering, q.absorption, q.backscatter, pressure, r.asymmetry, r.albedo
    return _terms(r, nmax), *numbers, s1, s2


def fieldnlay(
    x: ArrayLike,
    m: ArrayLike,
    xp: ArrayLike,
    yp: ArrayLike,
    zp: ArrayLike,
    nmax: int = -1,
    pl: int = -1,
    mp: bool = False,
) -> tuple[Any, ...]:
    """terms, E and H. With several rows of `x`, the points are those of the first, and grow as it does."""
    points = np.stack(np.broadcast_arrays(xp, yp, zp), axis=-1)
    sizes = np.asarray(x, float)
    if sizes.ndim == 2:
        indices = np.broadcast_to(m, sizes.shape)
        rows = [
            fieldnlay(row, own, *np.moveaxis(points * (row[-1] / sizes[0, -1]), -1, 0), nmax, pl, mp)  # type: ignore[call-arg]
            for row, own in zip(sizes, indices, strict=True)
        ]
        return tuple(np.array(column) for column in zip(*rows, strict=True))
    r = _solve(x, m, pl, mp, points=points)
    return _terms(r, nmax), r.fields.E, r.fields.eta0_H / vacuum_impedance
