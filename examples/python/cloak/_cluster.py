"""Several cylinders or spheres that scatter onto each other."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._cluster_response import ClusterPose, ClusterResponse
from ._described import Described
from ._errors import Error, warn
from ._inputs import Polarization
from ._results import Results
from ._scatterer import Body
from ._sources import Sources, as_sources
from ._work import Progress, Work


class Member(NamedTuple):
    """One body of a `Cluster`, and the centres of its copies. It is solved once for all of them.

    `positions` is one point or a list of them, in metres. `name` is for messages, in which the first
    member is otherwise "body 1".
    """

    body: Body
    positions: ArrayLike = (0, 0, 0)
    name: str = ""


def options(
    accuracy: float | None = None,
    solver: str | None = None,
    max_order: int | None = None,
    max_iterations: int | None = None,
    usual: _native.ClusterOptions | None = None,
    **unknown: Any,
) -> _native.ClusterOptions:
    """`usual`, or the library's own, with what was given in its place."""
    if unknown:
        names = ", ".join(unknown)
        raise Error(f"{names}: the options here are accuracy, solver, max_order and max_iterations")
    if solver is not None:
        _inputs.words(solver=solver)
    return (usual or _native.ClusterOptions()).changed(
        _inputs.maybe_real("accuracy", accuracy),
        solver,
        None if max_order is None else _inputs.count("max_order", max_order),
        None if max_iterations is None else _inputs.count("max_iterations", max_iterations, 1),
    )


def _checked(member: Any, index: int) -> Member:
    if isinstance(member, Body):
        member = (member,)
    if not (isinstance(member, (tuple, list)) and 1 <= len(member) <= 3 and isinstance(member[0], Body)):
        raise Error(f"body {index + 1}: give a pair (scatterer, positions), not {member!r:.60}")
    body, positions, name = Member(*member)
    _inputs.words(name=name)
    label = name or f"body {index + 1}"
    centres = _inputs.reals(f"{label}: positions", positions)
    sphere = body.geometry == "sphere"
    if centres.ndim not in (1, 2) or centres.shape[-1] not in ((3,) if sphere else (2, 3)):
        wanted = "x, y and z" if sphere else "x and y"
        raise Error(f"{label}: each position must hold {wanted}, but their shape is {centres.shape}")
    centres = _inputs.points(centres).reshape(-1, 3).copy()
    centres.flags.writeable = False
    return Member(body, centres, name)


class Cluster(Described):
    """Parallel cylinders, or spheres. They may touch, but not overlap.

    Parameters
    ----------
    members : sequence of Member, or of (scatterer, positions)
        All need the same geometry, host and convention. ``Cluster(scatterer, positions)`` is short
        for copies of one body.

    Examples
    --------
    >>> gold = cloak.Scatterer("sphere", (30e-9, cloak.Isotropic(-11.7 - 1.26j)), host=1.33**2)
    >>> dimer = cloak.Cluster(gold, [[-42e-9, 0, 0], [42e-9, 0, 0]])
    >>> along, across = (dimer.solve(wavelength=633e-9, polarization=p) for p in ("TM", "TE"))
    >>> along.extinction > 2 * across.extinction
    True
    """

    __module__ = "cloak"

    def __init__(self, members: Body | Iterable[Any], positions: ArrayLike | None = None) -> None:
        if positions is not None:
            members = [(members, positions)]
        elif isinstance(members, (Body, Member)):
            members = [members]
        if not isinstance(members, Iterable):
            raise Error(f"members: give a list of pairs (scatterer, positions), not {members!r:.60}")
        self._members = tuple(_checked(member, index) for index, member in enumerate(members))
        if not self._members:
            raise Error("members: a cluster needs at least one body")
        if len({member.body.geometry for member in self._members}) > 1:
            raise Error("members: a cluster holds cylinders or spheres, not both")

    def __repr__(self) -> str:
        return f"<Cluster of {len(self)} {self.geometry}{'s' * (len(self) != 1)}>"

    def __len__(self) -> int:
        return len(self.radii)

    @property
    def geometry(self) -> str:
        return "sphere" if self._built.is_sphere() else "cylinder"

    @cached_property
    def positions(self) -> _inputs.Array:
        """The centre of each body, with copies in order, as rows of x, y and z."""
        return np.reshape([at for _, _, centres in self._built.members() for at in centres], (-1, 3))

    @cached_property
    def radii(self) -> _inputs.Array:
        """The outer radius of each."""
        return np.array([radius for _, radius, centres in self._built.members() for _ in centres])

    def bare(self) -> Cluster:
        """The same, with each body bare."""
        return _BareCluster(self)

    def solve(
        self,
        frequency: float | None = None,
        polarization: Polarization | None = None,
        *,
        wavelength: float | None = None,
        theta: float | None = None,
        phi: float | None = None,
        source: Sources | None = None,
        accuracy: float | None = None,
        solver: str | None = None,
        max_order: int | None = None,
        max_iterations: int | None = None,
        threads: int = 0,
        progress: Progress = None,
    ) -> ClusterResponse:
        """Solves it under one plane wave, or under sources.

        Parameters
        ----------
        frequency, wavelength : float
            Give one, in hertz or in metres in vacuum.
        polarization : "TM" (the default), "TE", or a Jones vector (tm, te)
            TE has E along the unit vector of phi. On spheres, TM has it along that of theta.
        theta, phi : float
            The direction of travel, in degrees. By default it is +x on cylinders, and +z on spheres.
        source : LineSource, Dipole or Beam, or a list of them
            They replace the plane wave. Their positions are from the cluster's origin.
        accuracy : float
            The relative error to aim for, by default 1e-8. A warning says if it is missed.
        solver : "automatic", "direct" or "iterative"
        max_order : int
            No body gets a higher one. By default, those that nearly touch get what is quick to solve.
        max_iterations : int
            Past them, by default 10,000, the solve fails.
        """
        wave = self._wave(polarization, theta, phi, source)
        sources = None if source is None else as_sources(source)
        how = accuracy, solver, max_order, max_iterations
        pose = ClusterPose(self, self._frequency(frequency, wavelength), wave, sources, how)
        return ClusterResponse(pose, threads, progress)

    def gain(
        self, frequency: float | None = None, polarization: Polarization | None = None, **options: Any
    ) -> float:
        """The invisibility gain: the scattering of `bare()` over its own. It takes what `solve` does."""
        return self.solve(frequency, polarization, **options).gain

    def orientation_average(
        self,
        frequency: float | None = None,
        *,
        wavelength: float | None = None,
        threads: int = 0,
        progress: Progress = None,
        **options: Any,
    ) -> Results:
        """The `scattering`, `extinction`, `absorption` and `body_absorption` of spheres, averaged over
        all orientations, and their `error_estimate`. The options are those of `solve`.

        >>> soot = cloak.Scatterer("sphere", (20e-9, cloak.refractive_index(1.75 - 0.44j)))
        >>> chain = cloak.Cluster(soot, [[0, 0, z] for z in (-50e-9, 0, 50e-9)])
        >>> chain.orientation_average(wavelength=550e-9).body_absorption.shape
        (3,)
        """
        hertz = self._frequency(frequency, wavelength)
        with Work("average", threads, progress) as work:
            *values, warnings = self._built.orientation_average(hertz, self._options(**options), work)
        warn(self._built.warnings(hertz) + warnings)
        found = dict(
            zip(
                ("scattering", "extinction", "absorption", "body_absorption", "error_estimate"),
                values,
                strict=True,
            )
        )
        return Results(found | {"body_absorption": np.array(found["body_absorption"])})

    def tmatrix(
        self,
        frequency: float | None = None,
        orders: int | None = None,
        *,
        wavelength: float | None = None,
        threads: int = 0,
        progress: Progress = None,
        **options: Any,
    ) -> Results:
        """The T-matrix of spheres about the origin, by default to as many orders as the accuracy needs.

        It gives the `matrix`, and the `l`, `m` and `polarization` of its modes. In physics signs it is
        that of the tmat.h5 format, and in engineering signs the conjugate. `truncation` is the share of
        the scattered power that lies beyond its `orders`. The options are those of `solve`.

        >>> bead = cloak.Scatterer("sphere", (100e-9, cloak.refractive_index(1.5)))
        >>> t = cloak.Cluster(bead).tmatrix(wavelength=500e-9)
        >>> bool(np.isclose(t.matrix[0, 0], -bead.solve(wavelength=500e-9).coefficients().a[0]))
        True
        """
        hertz = self._frequency(frequency, wavelength)
        with Work("T-matrix", threads, progress) as work:
            found, warnings = self._tmatrix(hertz, orders, self._options(**options), (0, 1), work)
        warn(warnings)
        return found

    def _tmatrix(
        self,
        hertz: float,
        orders: int | None,
        how: _native.ClusterOptions,
        part: tuple[int, int],
        work: _native.Work,
    ) -> tuple[Results, list[str]]:
        top = 0 if orders is None else _inputs.count("orders", orders, 1)
        matrix, top, error, truncation, warnings = self._built.tmatrix(
            hertz, top, how, *part, lambda size: np.empty((size, size), complex), work
        )
        modes = np.repeat([(n, m) for n in range(1, top + 1) for m in range(-n, n + 1)], 2, axis=0)
        found = {"matrix": matrix, "l": modes[:, 0], "m": modes[:, 1]}
        found["polarization"] = np.tile(["electric", "magnetic"], len(modes) // 2)
        found |= {"orders": top, "error_estimate": error, "truncation": truncation}
        return Results(found), self._built.warnings(hertz) + warnings

    def _wave(
        self,
        polarization: Polarization | None,
        theta: float | None,
        phi: float | None,
        source: Sources | None,
    ) -> tuple[complex, complex, float, float] | None:
        """The plane wave that lights it, or None under sources."""
        given = any(value is not None for value in (polarization, theta, phi))
        if source is not None and given:
            raise Error("source: it replaces the plane wave, so give no polarization, theta or phi")
        if source is not None or (self._own_sources() and not given):
            return None
        tm, te, polar, around = self._own_wave()
        tm, te = (tm, te) if polarization is None else _inputs.jones(polarization)
        return (
            _inputs.number("polarization", tm),
            _inputs.number("polarization", te),
            polar if theta is None else _inputs.real("theta", theta),
            around if phi is None else _inputs.real("phi", phi),
        )

    def _build(self) -> _native.Cluster:
        members = [(body._built, np.asarray(centres), name) for body, centres, name in self._members]
        return _native.Cluster.of(self._members[0].body.geometry == "sphere", members)

    # A design file has its own of these four.

    def _frequency(self, frequency: Any, wavelength: Any) -> float:
        return _inputs.one_frequency(frequency, wavelength)

    def _own_wave(self) -> tuple[complex, complex, float, float]:
        return 1, 0, 0.0 if self.geometry == "sphere" else 90.0, 0.0

    def _own_sources(self) -> list[_native.Source]:
        return []

    def _options(self, *given: Any, **named: Any) -> _native.ClusterOptions:
        return options(*given, **named)


class _BareCluster(Cluster):
    def __init__(self, of: Cluster) -> None:
        self._of = of

    def _build(self) -> Any:
        return self._of._built.bare()

    def _frequency(self, frequency: Any, wavelength: Any) -> float:
        return self._of._frequency(frequency, wavelength)

    def _own_wave(self) -> tuple[complex, complex, float, float]:
        return self._of._own_wave()

    def _own_sources(self) -> list[_native.Source]:
        return self._of._own_sources()

    def _options(self, *given: Any, **named: Any) -> _native.ClusterOptions:
        return self._of._options(*given, **named)


class _Design(NamedTuple):
    cluster: _native.Cluster
    frequency: float
    wave: tuple[complex, complex, float, float]
    sources: list[_native.Source]
    options: _native.ClusterOptions
    warnings: list[str]
    swept_frequencies: list[float]
    varied: list[str]


class LoadedCluster(Cluster):
    """The bodies of a design. Its lighting and its options are the defaults of `solve`."""

    def __init__(self, text: bytes, name: str, folder: str, settings: list[str]) -> None:
        self._source = text, name, folder, settings
        warn(self._design.warnings)

    def __getstate__(self) -> dict[str, Any]:
        return {"_source": self._source}

    @cached_property
    def _design(self) -> _Design:
        return _Design(*_native.load_cluster(*self._source))

    def _build(self) -> _native.Cluster:
        return self._design.cluster

    def _frequency(self, frequency: Any, wavelength: Any) -> float:
        if frequency is None and wavelength is None and self._design.frequency:
            return self._design.frequency
        return super()._frequency(frequency, wavelength)

    def _own_wave(self) -> tuple[complex, complex, float, float]:
        return self._design.wave

    def _own_sources(self) -> list[_native.Source]:
        return self._design.sources

    def _options(self, *given: Any, **named: Any) -> _native.ClusterOptions:
        named["usual"] = self._design.options
        return options(*given, **named)
