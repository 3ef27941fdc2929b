"""One solve under sources, and what is read from it."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native, _outputs
from ._errors import Error, warn
from ._fields import NearFields
from ._quantity import Wanted, as_quantity
from ._results import Results
from ._sources import Beam, Source, Sources, as_sources
from ._work import Work

if TYPE_CHECKING:
    from ._scatterer import Body


def quantum_yield(radiated: Any, emitted: Any, own_yield: Any) -> Any:
    own = _inputs.reals("own_yield", own_yield)
    if not np.all((own > 0) & (own <= 1)):
        raise Error("own_yield: it must be above 0, and at most 1")
    return radiated / np.where(radiated == 0, 1, emitted + (1 - own) / own)


def directions(sphere: bool, angles: Any, azimuth: Any) -> tuple[_inputs.Array, _inputs.Array]:
    if azimuth is not None and not sphere:
        raise Error("azimuth: a cylinder's pattern has only one angle, from +x")
    given = _inputs.reals("angles", angles), _inputs.reals("azimuth", 0.0 if azimuth is None else azimuth)
    try:
        polar, around = np.broadcast_arrays(*given)
    except ValueError:
        raise Error(f"angles and azimuth do not broadcast: {given[0].shape}, {given[1].shape}") from None
    return polar, around


class SourceResponse(NearFields):
    """A body solved under sources, by ``body.solve(frequency, source=...)``.

    Powers are over that of the same sources in the host alone. Fields are in V/m.

    Attributes
    ----------
    emitted, radiated, absorbed : float
        The first is the sum of the others. For beams it is 1.
    purcell_factor : float
        An emitter's name for `emitted`.
    scattered : float
        The power in the change that the body makes to the far field. It counts the shadow too.
    lone_power : float
        What they are all divided by, in W, or in W/m for a cylinder. Strengths are peak values.
    modes : int
        The highest order in the powers. Each field takes as many as it needs.
    error_estimate : float
        Of the powers, relative to `emitted`.
    sources : tuple
    frequency : float
    radii : list of float

    Examples
    --------
    >>> mast = cloak.Scatterer("cylinder", (0.01, "pec"))
    >>> pair = [cloak.LineSource([-0.02, y], strength=s) for y, s in [(-0.004, 1), (0.004, -1j)]]
    >>> response = mast.solve(10e9, source=pair)
    >>> response.directivity([0, 90, 180]).shape, response.fields([0.02, 0]).E.shape
    ((3,), (3,))
    """

    __module__ = "cloak"

    def __init__(self, body: Body, frequency: float, source: Sources, accuracy: float = 1e-10) -> None:
        self.sources: tuple[Source, ...] = as_sources(source)
        self.frequency, self.geometry = frequency, body.geometry
        self._body, self._accuracy, self._sphere = body, accuracy, body.geometry == "sphere"
        with Work("solve", 0, False, accuracy) as work:
            built = [one._built for one in self.sources]
            self._native = _native.SourceResponse.of(body._built, frequency, built, work)
        (
            self.radiated,
            self.absorbed,
            self.scattered,
            self.lone_power,
            self.modes,
            self.error_estimate,
            self.radii,
            self._by_region,
            warnings,
        ) = self._native.summary()
        self.emitted = self.purcell_factor = self.radiated + self.absorbed
        warn(warnings)

    def __reduce__(self) -> tuple[Any, ...]:
        return SourceResponse, (self._body, self.frequency, self.sources, self._accuracy)

    def __repr__(self) -> str:
        names = ("emitted", "radiated", "absorbed", "scattered", "frequency", "modes", "error_estimate")
        rows = repr(Results({name: getattr(self, name) for name in names}))
        return rows.replace("Results", f"SourceResponse of a {self.geometry}", 1)

    @property
    def wavelength(self) -> float:
        return _native.speed_of_light / self.frequency

    @cached_property
    def bare(self) -> SourceResponse:
        """The same sources by the body without its cloak, or without its layers."""
        return SourceResponse(self._body.bare(), self.frequency, self.sources, self._accuracy)

    @property
    def gain(self) -> float:
        """The invisibility gain: the bare body's `scattered` over this one's."""
        return float(self.bare.scattered / self.scattered) if self.scattered else np.inf

    def read(self, of: Wanted) -> Any:
        """The value of any `Quantity` that sources have."""
        wanted = as_quantity(of, self._sphere)
        table = _outputs.table_for({"of": wanted}, ())
        bare = [self.bare._native] if wanted._native.uses_bare() else []
        self._native.read([wanted._native], [table["of"][0]], bare)
        return _outputs.plain(table)["of"]

    def quantum_yield(self, own_yield: float = 1.0) -> float:
        """The share of an emitter's decays that reach the far field.

        It is radiated / (emitted + (1 − own_yield) / own_yield), where `own_yield` is that share in
        the host alone.
        """
        return float(quantum_yield(self.radiated, self.emitted, _inputs.real("own_yield", own_yield)))

    def layer_absorption(self) -> _inputs.Array:
        """Each region's share of `absorbed`, with the sheet on it. The core comes first."""
        return np.array(self._by_region)

    def pattern(self, angles: ArrayLike, azimuth: ArrayLike | None = None, part: str = "total") -> Any:
        """Power by direction, over the peak of a lone line source or dipole.

        Angles are in degrees: from +x around a cylinder, and around a sphere from +z towards
        `azimuth`, which runs from +x and broadcasts against them. With `part` "scattered", it is the
        power in the change that the body makes.
        """
        _inputs.words(part=part)
        return self._by_direction(angles, azimuth, part, directivity=False)

    def directivity(self, angles: ArrayLike, azimuth: ArrayLike | None = None) -> Any:
        """The pattern over its mean."""
        return self._by_direction(angles, azimuth, "total", directivity=True)

    def impedance_change(self, source: int = 0) -> complex:
        """What the body adds to a source's impedance, over its radiation resistance in the host alone.

        All the sources are driven, and they count from 0. For a magnetic one it is the admittance.
        Inside a region, the reactance counts from that in the region's own medium, which must be
        isotropic.
        """
        return complex(self._native.impedance_change(_inputs.count("source", source)))

    def _by_direction(self, angles: Any, azimuth: Any, part: str, directivity: bool) -> Any:
        polar, around = directions(self._sphere, angles, azimuth)
        found = np.empty(polar.shape)
        self._native.pattern(polar.flatten(), around.flatten(), part, directivity, found.reshape(-1))
        return found[()]

    def _map_reach(self) -> float:
        """It takes in the sources, unless they are so far that the body would be lost."""
        distances = [
            np.linalg.norm(np.array(one.position)) for one in self.sources if not isinstance(one, Beam)
        ]
        return float(max([2 * self.radii[-1], *(1.25 * d for d in distances if d < 8 * self.radii[-1])]))
