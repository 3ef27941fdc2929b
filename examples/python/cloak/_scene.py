"""What a study takes in the place of one body under a plane wave."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from . import _inputs, _native
from ._cluster import Cluster
from ._described import Described
from ._errors import Error
from ._inputs import Polarization
from ._scatterer import Body
from ._sources import Beam, Sources, as_sources


@dataclass(frozen=True)
class Scene(Described):
    """A body with its sources, or a cluster with its lighting, for any study.

    The studies take it wherever they take a `Scatterer`, and a `Design` may build it. A `Cluster` by
    itself stands for its scene under the usual plane wave.

    Parameters
    ----------
    body : Scatterer or Cluster
    source : LineSource, Dipole or Beam, or a list of them
        They replace the plane wave. A study's `polarization` sets that of the beams.
    polarization, theta, phi, solver, max_order, max_iterations
        For a cluster, as in its `solve`. On cylinders, a study may give the first two instead.

    Examples
    --------
    The decay rate of an emitter as it leaves a gold sphere:

    >>> gold = cloak.Scatterer("sphere", (40e-9, cloak.Isotropic(-11.7 - 1.26j)))
    >>> design = cloak.Design({"z": 45e-9}, lambda z: cloak.Scene(gold, cloak.Dipole([0, 0, z])))
    >>> r = cloak.sweep(design, wavelength=633e-9, parameters={"z": [45e-9, 60e-9, 200e-9]})
    >>> bool(r.emitted[0] > r.emitted[1] > r.emitted[2] > 1)
    True
    """

    body: Body | Cluster
    source: Sources | None = None
    _: KW_ONLY
    polarization: Polarization | None = None
    theta: float | None = None
    phi: float | None = None
    solver: str | None = None
    max_order: int | None = None
    max_iterations: int | None = None

    def __post_init__(self) -> None:
        if self.source is not None:
            vars(self)["source"] = as_sources(self.source)
        vars(self)["_built"] = self._build()

    @property
    def geometry(self) -> str:
        return self.body.geometry

    def _build(self) -> _native.Scene:
        wave, how = (
            (self.polarization, self.theta, self.phi),
            (self.solver, self.max_order, self.max_iterations),
        )
        sources = [one._built for one in as_sources(self.source or ())]
        if isinstance(self.body, Cluster):
            numbers = self.body._wave(*wave, self.source)
            options = self.body._options(None, *how)
            own = self.body._own_sources() if self.source is None else sources
            return _native.Scene.of_cluster(self.body._built, numbers, own, options)
        if not isinstance(self.body, Body):
            raise Error(f"body: give a Scatterer or a Cluster, not {self.body!r:.60}")
        if self.source is None:
            raise Error("source: one body makes a scene only with a source; a study takes it as it is")
        if any(value is not None for value in (*wave, *how)):
            raise Error("a body under sources has no plane wave and no solver to choose; leave those out")
        return _native.Scene.of_body(self.body._built, sources)

    @property
    def _plane_wave(self) -> tuple[complex, complex, float, float] | None:
        if not isinstance(self.body, Cluster):
            return None
        return self.body._wave(self.polarization, self.theta, self.phi, self.source)

    def _check_study(self, polarization: Any, theta: Any) -> None:
        """The library cannot tell a study's TM or 90 degrees from its defaults, so it would drop them."""
        wave = self._plane_wave
        if self.geometry == "sphere" and wave and (polarization is not None or theta is not None):
            raise Error(
                "around spheres, give polarization and theta to the Scene, and sweep them as parameters"
            )
        beams = [one for one in as_sources(self.source or ()) if isinstance(one, Beam)]
        fixed = (
            wave[:2] != (1, 0)
            if wave
            else not beams or any(one.polarization.upper() == "TE" for one in beams)
        )
        if polarization is not None and fixed:
            raise Error("polarization: the scene has its own, so leave it out of the study or of the scene")
        if theta is not None and (wave is None or wave[2] != 90):
            raise Error("theta: the scene has its own lighting, so leave it out of the study")

    def _warnings(self, hertz: Sequence[float], waves: Sequence[_inputs.Wave]) -> list[str]:
        if isinstance(self.body, Body):
            return self.body._warnings(hertz, waves)
        try:
            return list(self.body._built.warnings(max(hertz)))
        except Error:
            return []  # The study reports it.


#: What a study takes, and a `Design` builds.
Studied: TypeAlias = Body | Cluster | Scene


def as_studied(given: Any) -> Body | Scene:
    if isinstance(given, Cluster):
        return Scene(given)
    if isinstance(given, Body) and (own := given._own_sources()) is not None:
        return Scene(given, own)
    if not isinstance(given, (Body, Scene)):
        raise TypeError(f"build must return a cloak.Scatterer, Cluster or Scene, but returned {given!r:.60}")
    return given
