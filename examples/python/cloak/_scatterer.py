"""A layered cylinder or sphere."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple, overload

import numpy as np

from . import _inputs, _native
from ._cloaks import Cloak
from ._described import Described
from ._errors import Error, warn
from ._inputs import Polarization
from ._media import Isotropic, as_host, as_medium, material_from
from ._response import Gradient, Posed, Response, solved
from ._results import Results
from ._sheets import as_sheet, values_of
from ._source_response import SourceResponse
from ._sources import Sources
from ._tensor import components

_VACUUM = Isotropic()


class Core(NamedTuple):
    """The innermost region. Its medium may also be "pec" or "pmc", a perfect conductor.

    A `sheet` on "pmc" makes a wall of that surface impedance.
    """

    radius: float
    medium: Any
    sheet: Any = None


class Layer(NamedTuple):
    """A shell from the previous radius out to `radius`, where its `sheet` lies."""

    radius: float
    medium: Any
    sheet: Any = None


class Body(Described):
    """What a `Scatterer`, its bare body and a loaded design file have in common."""

    geometry: str

    @property
    def radius(self) -> float:
        """The outer radius, in metres."""
        return float(self._built.radius())

    def bare(self) -> Body:
        """All that is inside the cloak. Without a `Cloak`, that is the core alone, which
        keeps its sheet only if it is a conductor."""
        return Bare(self)

    @overload
    def solve(
        self,
        frequency: float | None = None,
        polarization: Polarization | None = None,
        *,
        wavelength: float | None = None,
        theta: float | None = None,
        accuracy: float | None = None,
        conditioning: bool = False,
    ) -> Response: ...

    @overload
    def solve(
        self,
        frequency: float | None = None,
        *,
        source: Sources,
        wavelength: float | None = None,
        accuracy: float | None = None,
    ) -> SourceResponse: ...

    def solve(
        self,
        frequency: float | None = None,
        polarization: Polarization | None = None,
        *,
        source: Sources | None = None,
        wavelength: float | None = None,
        theta: float | None = None,
        accuracy: float | None = None,
        conditioning: bool = False,
    ) -> Response | SourceResponse:
        """Solves it under one plane wave, or under sources.

        Parameters
        ----------
        frequency, wavelength : float
            Give one, in hertz or in metres in vacuum.
        polarization, theta
            A cylinder's wave: "TM" (the default), "TE" or a Jones vector (tm, te), and its angle
            from the axis in degrees, by default 90. A sphere's runs along z, with E along x.
        source : LineSource, Dipole or Beam, or a list of them
            They take the place of the plane wave, and the result is a `SourceResponse`.
        accuracy : float
            The relative error to aim for, by default 1e-10.
        conditioning : bool
            Lets the error estimate cover rounding too, at four times the cost.
        """
        posed = self._posed(frequency, wavelength, polarization, theta, accuracy, conditioning=conditioning)
        if found := self._warnings([posed.frequency], [posed.wave]):
            warn(found)
        if (source := self._own_sources() if source is None else source) is None:
            return solved(posed)
        if polarization is not None or theta is not None or conditioning:
            raise Error(
                "polarization, theta and conditioning are for a plane wave; a line has a type, "
                "and a Beam its own polarization"
            )
        return SourceResponse(self, posed.frequency, source, posed.accuracy)

    def gain(
        self, frequency: float | None = None, polarization: Polarization | None = None, **options: Any
    ) -> float:
        """The invisibility gain: the scattering of `bare()` over this body's. It takes what `solve` does."""
        return self.solve(frequency, polarization, **options).gain

    def gradient(
        self,
        frequency: float | None = None,
        polarization: Polarization | None = None,
        *,
        wavelength: float | None = None,
        theta: float | None = None,
        accuracy: float | None = None,
    ) -> Gradient:
        """Solves it once, for its derivatives by any radius, any component and the frequency."""
        posed = self._posed(frequency, wavelength, polarization, theta, accuracy)
        if found := self._warnings([posed.frequency], [posed.wave]):
            warn(found)
        return Gradient(posed)

    def stack(
        self, frequency: float | None = None, *, wavelength: float | None = None, samples: int = 21
    ) -> Results:
        """What would have to be built, as arrays with a row for each region.

        They are `layer`, `inner_radius`, `radius`, `kind`, `eps`, `mu`, and the `admittance` and the
        `impedance` of the sheet at `radius`. A graded region has `samples` rows, each `sampled_at`
        one radius. A conductor's values are NaN.
        """
        hertz = self._posed(frequency, wavelength, None, None, None).frequency
        host_eps, host_mu, conductor, regions = self._built.stack(hertz, _inputs.count("samples", samples, 1))
        rows, values, sheets, inner = [], [], [], 0.0
        for layer, (radius, sampled, graded, sheet) in enumerate(regions):
            kind = conductor if conductor and layer == 0 else "graded" if graded else "homogeneous"
            rows += [(layer, inner, radius, kind, at) for at, _ in sampled]
            values += [six for _, six in sampled]
            sheets += [sheet] * len(sampled)
            inner = radius
        names = ("layer", "inner_radius", "radius", "kind", "sampled_at")
        found: dict[str, Any] = dict(zip(names, map(np.array, zip(*rows, strict=True)), strict=True))
        found["eps"], found["mu"] = material_from(values)
        found |= values_of(np.array(sheets))
        if conductor:
            for tensor in (found["eps"], found["mu"]):
                for array in components(tensor):
                    array[0] = np.nan
        return Results({"frequency": hertz, **found, "host.eps": host_eps, "host.mu": host_mu})

    def _warnings(self, hertz: Sequence[float], waves: Sequence[_inputs.Wave]) -> list[str]:
        """Where a sheet's model does not hold, at the highest frequency or under the steepest wave."""
        steepest = waves[0] if len(waves) == 1 else max(waves, key=lambda wave: abs(wave[2] - 90))
        try:
            return list(self._built.warnings(max(hertz), steepest))
        except Error:
            return []  # The solve reports it.

    def _own_sources(self) -> Sources | None:
        """Those that came with the body."""
        return None

    def _defaults(self) -> Posed | None:
        """The wave and the options that came with the body."""
        return None

    def _completed(
        self, frequency: Any, wavelength: Any, polarization: Any, theta: Any, accuracy: Any
    ) -> tuple[Any, ...]:
        """The same, with those defaults in place of what was not given."""
        if (own := self._defaults()) is not None:
            if frequency is None and wavelength is None and own.frequency:
                frequency = own.frequency
            if self.geometry == "cylinder":
                polarization = own.wave[:2] if polarization is None else polarization
                theta = own.wave[2] if theta is None else theta
            accuracy = own.accuracy if accuracy is None else accuracy
        return frequency, wavelength, polarization, theta, accuracy

    def _posed(self, *given: Any, conditioning: bool = False) -> Posed:
        frequency, wavelength, polarization, theta, accuracy = self._completed(*given)
        wave = _inputs.wave(self.geometry == "sphere", polarization, theta)
        own = self._defaults()
        conditioning = conditioning or (own is not None and own.conditioning)
        hertz = _inputs.one_frequency(frequency, wavelength)
        return Posed(self, hertz, wave, 1e-10 if accuracy is None else accuracy, conditioning)


@dataclass(frozen=True)
class Bare(Body):
    """The bare body of another."""

    of: Body

    @property
    def geometry(self) -> str:  # type: ignore[override]
        return self.of.geometry

    def _defaults(self) -> Posed | None:
        return self.of._defaults()

    def _own_sources(self) -> Sources | None:
        return self.of._own_sources()

    def _build(self) -> Any:
        return self.of._built.bare()


@dataclass(frozen=True)
class Scatterer(Body):
    """A core inside layers, and perhaps inside a cloak.

    Parameters
    ----------
    geometry : "sphere" or "cylinder"
    core : Core, or (radius, medium), or (radius, medium, sheet)
        Radii are in metres. The medium may be "pec" or "pmc".
    layers : sequence of Layer, or of such tuples
        From the inside out, each with its outer radius and the `Sheet` that lies there.
    cloak : Cloak, optional
        It stands outside the layers.
    host : medium, or a permittivity
        It must be isotropic and lossless, unless `ignore_host_loss` drops a slight loss.
    convention : "engineering" or "physics"
        Whether loss is a negative or a positive imaginary part, in what is typed and in the results.
    allow_gain : bool
        Accepts materials that amplify, which otherwise are taken for a slip of sign.

    Examples
    --------
    >>> coat = cloak.LossTangent(eps=3.66, tan_delta=0.0037)
    >>> rod = cloak.Scatterer("cylinder", (0.01, "pec"), [(0.012, coat)])
    >>> response = rod.solve(10e9, "TE")
    >>> 0 < response.absorption < response.scattering
    True
    """

    geometry: str
    core: Core | tuple[float, Any] | tuple[float, Any, Any]
    layers: Sequence[Layer | tuple[float, Any] | tuple[float, Any, Any]] = ()
    _: KW_ONLY
    cloak: Cloak | None = None
    host: Any = 1.0
    ignore_host_loss: bool = False
    convention: str = "engineering"
    allow_gain: bool = False

    def __post_init__(self) -> None:
        if self.geometry not in ("sphere", "cylinder"):
            raise Error(f"geometry: it must be 'sphere' or 'cylinder', but is {self.geometry!r:.60}")
        try:
            vars(self).update(core=Core(*self.core), layers=tuple(Layer(*layer) for layer in self.layers))
        except TypeError:
            raise Error(
                "the core is a pair (radius, medium), perhaps with a sheet; the layers are a list of such"
            ) from None
        vars(self)["_built"] = self._build()

    def _build(self) -> _native.Body:
        medium = self.core[1]
        conductor = medium if isinstance(medium, str) and medium.lower() in ("pec", "pmc") else None
        _inputs.words(convention=self.convention)
        regions: list[tuple[float, _native.Medium, _native.Sheet | None]] = []
        for index, (radius, medium, sheet) in enumerate(Layer(*one) for one in (self.core, *self.layers)):
            name = f"layer {index}" if index else "core"
            filling = _VACUUM if conductor and index == 0 else medium
            regions.append((_inputs.real(name, radius), as_medium(filling, name), as_sheet(sheet, name)))
            if not (regions[-2][0] if index else 0) < regions[-1][0] < np.inf:
                raise Error(f"{name}: radii must be positive and finite, and rise outward", region=index)
        _inputs.expect("cloak", self.cloak, Cloak)
        return _native.Body.of(
            self.geometry == "sphere",
            regions,
            conductor,
            as_host(self.host),
            bool(self.ignore_host_loss),
            self.convention,
            bool(self.allow_gain),
            None if self.cloak is None else self.cloak._build(),
        )
