"""An emitter's decay rates, over arrays of positions and wavelengths."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._errors import Error
from ._labels import Labels, any_labelled
from ._results import Results
from ._scatterer import Body
from ._source_response import quantum_yield
from ._work import Progress, Work


def decay_rates(
    body: Body,
    frequency: ArrayLike | None = None,
    *,
    wavelength: ArrayLike | None = None,
    distance: ArrayLike | None = None,
    radius: ArrayLike | None = None,
    type: str = "electric",
    own_yield: ArrayLike = 1.0,
    accuracy: float | None = None,
    threads: int = 0,
    progress: Progress = None,
) -> Results:
    """The decay rates of a dipole near or inside a sphere, over its radiative rate in the host alone.

    The place, the frequency and `own_yield` broadcast against each other, by name if they are
    xarray's. Places at one frequency share their radial work.

    Parameters
    ----------
    body : Scatterer
    frequency, wavelength : array_like
        Give one, in hertz or in metres in vacuum.
    distance, radius : array_like
        Give one, in metres: from the outer surface, or from the centre. It may lie in the host or
        in any lossless region.
    type : "electric" or "magnetic"
    own_yield : array_like
        The emitter's quantum yield in the host alone.

    Returns
    -------
    Results
        `radial`, `tangential`, and their `mean` for an emitter that turns freely. Each has
        `emitted` (the Purcell factor), `radiated`, `absorbed` and `quantum_yield`, which is
        radiated / (emitted + (1 − own_yield) / own_yield). Beside them are `modes` and
        `error_estimate`.

    Examples
    --------
    >>> gold = cloak.Scatterer("sphere", (40e-9, cloak.Isotropic(-11.7 - 1.26j)), host=1.33**2)
    >>> rates = cloak.decay_rates(gold, wavelength=[[600e-9], [633e-9]], distance=[1e-9, 5e-9, 20e-9])
    >>> rates.radial.emitted.shape, rates.radial.emitted[1, :2].round(3).tolist()
    ((2, 3), [7366.708, 86.672])
    """
    if not isinstance(body, Body):
        raise Error(f"body: it must be a cloak.Scatterer, but is {body!r:.60}")
    if (distance is None) == (radius is None):
        raise Error("give either a distance, from the outer surface, or a radius, from the centre")
    _inputs.words(type=type)
    frequency, wavelength, _, _, accuracy = body._completed(frequency, wavelength, None, None, accuracy)
    given = {"frequency": frequency, "wavelength": wavelength, "distance": distance, "radius": radius}
    given = {name: value for name, value in given.items() if value is not None} | {"own_yield": own_yield}
    labels = Labels(given, ()) if any_labelled(given.values()) else None
    views = labels.views if labels else given
    hertz = _inputs.hertz(views.get("frequency"), views.get("wavelength"))
    place = "radius" if distance is None else "distance"
    radii = _inputs.reals(place, views[place]) + (0 if distance is None else body.radius)
    own = _inputs.reals("own_yield", views["own_yield"])
    try:
        shape = np.broadcast_shapes(hertz.shape, radii.shape, own.shape)
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(value)}" for name, value in views.items() if np.ndim(value))
        raise Error(
            f"the shapes do not broadcast: {shapes}; add an axis, as in wavelength[:, None]"
        ) from None
    with Work("decay_rates", threads, progress, 1e-10 if accuracy is None else accuracy) as work:
        rows = _solve(body, hertz, radii, type, work)
    found = {name: np.broadcast_to(one, shape).copy() for name, one in _named(rows, own).items()}
    if labels:
        return Results(labels.apply({name: (one, ()) for name, one in found.items()}, {}))
    return Results({name: one[()] for name, one in found.items()})


def _solve(body: Body, hertz: _inputs.Array, radii: _inputs.Array, kind: str, work: _native.Work) -> Any:
    """The extension's six columns, along the first axis."""
    hertz, radii = np.broadcast_arrays(hertz, radii)
    order = np.argsort(hertz, axis=None, kind="stable")
    solved = np.empty((order.size, 6))
    _native.decay_rates(body._built, hertz.ravel()[order], radii.ravel()[order], kind, solved, work)
    rows = np.empty((6, order.size))
    rows[:, order] = solved.T
    return rows.reshape(6, *hertz.shape)


def _named(rows: _inputs.Array, own_yield: _inputs.Array) -> dict[str, Any]:
    found = {}
    rates = {"radial": rows[:2], "tangential": rows[2:4], "mean": (rows[:2] + 2 * rows[2:4]) / 3}
    for name, (radiated, absorbed) in rates.items():
        found[f"{name}.emitted"] = emitted = radiated + absorbed
        found[f"{name}.radiated"], found[f"{name}.absorbed"] = radiated, absorbed
        found[f"{name}.quantum_yield"] = quantum_yield(radiated, emitted, own_yield)
    return found | {"modes": rows[4].astype(int), "error_estimate": rows[5]}
