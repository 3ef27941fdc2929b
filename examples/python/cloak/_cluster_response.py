"""One solve of a cluster, and what is read from it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native, _outputs
from ._errors import Error, warn
from ._fields import NearFields
from ._quantity import Quantity
from ._readings import Readings
from ._results import Results
from ._source_response import directions, quantum_yield
from ._sources import Beam, Source
from ._work import Progress, Work

if TYPE_CHECKING:
    from ._cluster import Cluster

_UNDER_SOURCES = ("radiated", "absorbed", "scattered", "lone_power", "emitted", "purcell_factor")


class ClusterPose(NamedTuple):
    """All that is needed to solve again. Without a wave or sources, a design's own sources light it."""

    cluster: Cluster
    frequency: float
    wave: tuple[complex, complex, float, float] | None
    sources: tuple[Source, ...] | None
    options: tuple[Any, ...]


class ClusterResponse(NearFields, Readings):
    """A solved cluster. Cross sections are in square metres, or in metres for cylinders.

    Attributes
    ----------
    scattering, extinction, absorption, backscatter : float
        Under a plane wave.
    emitted, radiated, absorbed, scattered, purcell_factor, lone_power : float
        Under sources, as in a `SourceResponse`.
    body_absorption : array
        Each body's share of `absorption` or `absorbed`, with copies in order.
    error_estimate : float
        The relative error of these, and of the amplitudes. An absorption's is relative to the extinction.
    orders : array
        The highest order of each body. `modes` is the highest of all.
    unknowns, iterations : int
    cluster : Cluster
    sources : tuple
    frequency : float

    Examples
    --------
    >>> rod = cloak.Scatterer("cylinder", (0.01, cloak.LossTangent(eps=4, tan_delta=0.02)))
    >>> response = cloak.Cluster(rod, [[0, -0.02], [0, 0.02]]).solve(10e9, "TE", theta=60)
    >>> response.bistatic([0, 90, 180]).cross.shape, response.fields([0, 0.02]).E.shape
    ((3,), (3,))
    """

    __module__ = "cloak"

    def __init__(self, pose: ClusterPose, threads: int = 0, progress: Progress = None) -> None:
        self._pose, self._threads, self._progress = pose, threads, progress
        self.sources, self._field_error = pose.sources or (), np.nan
        self.cluster, self.frequency, self.geometry = pose.cluster, pose.frequency, pose.cluster.geometry
        self._sphere, self._options = self.geometry == "sphere", pose.cluster._options(*pose.options)
        sources = (
            self.cluster._own_sources() if pose.sources is None else [one._built for one in pose.sources]
        )
        with self._work("solve") as work:
            self._native = _native.ClusterResponse.of(
                self.cluster._built, self.frequency, pose.wave, sources, self._options, work
            )
        powers, absorbed, orders, self.unknowns, self.iterations, self.error_estimate, warnings = (
            self._native.summary()
        )
        self.body_absorption, self.orders, self.modes = np.array(absorbed), np.array(orders), max(orders)
        if pose.wave is None:
            self.radiated, self.absorbed, self.scattered, self.lone_power = powers
            self.emitted = self.purcell_factor = self.radiated + self.absorbed
        else:
            self.scattering, self.extinction, self.absorption, self.backscatter = powers
        warn(self.cluster._built.warnings(self.frequency) + warnings)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in _UNDER_SOURCES:
                raise AttributeError(
                    f"{name}: it needs a source; under a plane wave, ask for a cross section"
                )
            if name in _outputs.CROSS_SECTIONS:
                raise AttributeError(
                    f"{name}: it needs a plane wave; under sources, ask for radiated or absorbed"
                )
            return object.__getattribute__(self, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return ClusterResponse, (self._pose,)

    def __repr__(self) -> str:
        powers = (
            _outputs.CROSS_SECTIONS if self._pose.wave else ("emitted", "radiated", "absorbed", "scattered")
        )
        names = (*powers, "frequency", "modes", "unknowns", "error_estimate")
        rows = repr(Results({name: getattr(self, name) for name in names}))
        return rows.replace("Results", repr(self.cluster)[1:-1].replace("Cluster", "ClusterResponse"), 1)

    @cached_property
    def bare(self) -> ClusterResponse:
        """The same lighting, with each body bare."""
        return ClusterResponse(
            self._pose._replace(cluster=self.cluster.bare()), self._threads, self._progress
        )

    @property
    def gain(self) -> float:
        """The invisibility gain: the bare cluster's `scattering`, or `scattered`, over this one's."""
        bare, own = (one.scattering if self._pose.wave else one.scattered for one in (self.bare, self))
        return float(bare / own) if own else np.inf

    @property
    def field_error_estimate(self) -> float:
        """The error of the fields, relative to the greatest on the bodies' surfaces.

        Fields need more orders than the far field, so the first use of any of them solves again.
        """
        self._before_fields(self._threads, self._progress)
        return float(self._field_error)

    def bistatic(self, angles: ArrayLike) -> Results:
        """The radar cross section at angles in degrees from the wave's own direction.

        Cylinders have `co` and `cross`. Spheres have `e_plane` and `h_plane`, each with both polarisations.
        """
        return self._group("bistatic", angles)

    def amplitude(self, angles: ArrayLike) -> Results:
        """The complex `co` and `cross` of cylinders, or the co-polarised `s1` and `s2` of spheres."""
        return self._group("amplitude", angles)

    def pattern(self, angles: ArrayLike, azimuth: ArrayLike | None = None, part: str = "total") -> Any:
        """The power of both polarisations: the radar cross section, or as in a `SourceResponse`.

        Angles are in degrees: from +x around cylinders, and around spheres from +z towards `azimuth`,
        which runs from +x and broadcasts against them.
        """
        _inputs.words(part=part)
        return self._by_direction(angles, azimuth, part, directivity=False)

    def directivity(self, angles: ArrayLike, azimuth: ArrayLike | None = None) -> Any:
        """The pattern over its mean."""
        return self._by_direction(angles, azimuth, "total", directivity=True)

    def quantum_yield(self, own_yield: float = 1.0) -> float:
        """The share of decays that reach the far field. `own_yield` is that in the host alone."""
        if self._pose.wave:
            raise Error("quantum_yield: it needs a source")
        return float(quantum_yield(self.radiated, self.emitted, _inputs.real("own_yield", own_yield)))

    def impedance_change(self, source: int = 0) -> complex:
        """What the bodies add to a source's impedance, over its radiation resistance in the host alone."""
        if self._pose.wave:
            raise Error("impedance_change: it needs a source")
        self._before_fields(self._threads, self._progress)
        with self._work("solve") as work:
            return complex(self._native.impedance_change(_inputs.count("source", source), work))

    def _before_fields(self, threads: int, progress: Progress) -> None:
        if np.isnan(self._field_error):
            with Work("solve for fields", threads, progress) as work:
                self._field_error, warnings = self._native.field_error(work)
            warn(warnings)

    def _map_reach(self) -> float:
        """It takes in the sources, unless they are so far that the bodies would be lost."""
        reach = np.max(np.abs(self.cluster.positions).max(axis=1) + 2 * self.cluster.radii)
        places = [np.abs(np.array(one.position)).max() for one in self.sources if not isinstance(one, Beam)]
        return float(max([reach, *(1.25 * far for far in places if far < 4 * reach)]))

    def _work(self, name: str) -> Work:
        return Work(name, self._threads, self._progress)

    def _by_direction(self, angles: Any, azimuth: Any, part: str, directivity: bool) -> Any:
        polar, around = directions(self._sphere, angles, azimuth)
        with self._work("pattern") as work:
            found = self._native.pattern(
                polar.ravel().tolist(), around.ravel().tolist(), part, directivity, work
            )
        return np.reshape(found, polar.shape)[()]

    def _read(self, wanted: Mapping[str, Quantity]) -> Results:
        table = _outputs.table_for(wanted, ())
        natives = [one._native for one in wanted.values()]
        bare = [self.bare._native] if any(one.uses_bare() for one in natives) else []
        with self._work("read") as work:
            self._native.read(natives, [array for array, _ in table.values()], bare, self._options, work)
        return Results(_outputs.plain(table))

    def _group(self, name: str, angles: ArrayLike) -> Results:
        wanted = _outputs.at_angles(self._sphere, angles)
        return self._read({key.split(".")[1]: one for key, one in wanted.items() if key.startswith(name)})
