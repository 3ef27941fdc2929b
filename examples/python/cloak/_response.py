"""One solve, and what is read from it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native, _outputs
from ._errors import Error
from ._fields import NearFields
from ._quantity import Quantity
from ._readings import Readings
from ._results import Results
from ._work import Work

if TYPE_CHECKING:
    from ._scatterer import Body


class Posed(NamedTuple):
    """All that is needed to solve again."""

    body: Body
    frequency: float
    wave: _inputs.Wave
    accuracy: float
    conditioning: bool


def solved(posed: Posed) -> Response:
    with Work("solve", 0, False, posed.accuracy, posed.conditioning) as work:
        return Response(_native.Response.of(posed.body._built, posed.frequency, posed.wave, work), posed)


class Response(NearFields, Readings):
    """A solved body. Cross sections are in square metres, or in metres for a cylinder.

    Attributes
    ----------
    scattering, extinction, absorption, backscatter : float
    modes : int
        The highest order that was summed.
    error_estimate : float
        The relative error of the cross sections.
    frequency : float
    radii : list of float
        The outer radius of each region.

    Examples
    --------
    >>> bead = cloak.Scatterer("sphere", (50e-9, cloak.refractive_index(3.5)))
    >>> response = bead.solve(wavelength=400e-9)
    >>> response.bistatic([0, 90, 180]).h_plane.shape, response.fields([0, 0, 60e-9]).E.shape
    ((3,), (3,))
    """

    __module__ = "cloak"

    def __init__(self, native: _native.Response, posed: Posed | None = None) -> None:
        self._native, self._posed, self._sphere = native, posed, native.is_sphere()
        (
            self.scattering,
            self.extinction,
            self.absorption,
            self.backscatter,
            self.modes,
            self.error_estimate,
            self.frequency,
            self.radii,
        ) = native.summary()

    def __reduce__(self) -> tuple[Any, ...]:
        return solved, (self._origin("be pickled"),)

    def __repr__(self) -> str:
        names = (*_outputs.CROSS_SECTIONS, "frequency", "modes", "error_estimate")
        rows = repr(Results({name: getattr(self, name) for name in names}))
        return rows.replace("Results", f"Response of a {self.geometry}", 1)

    @property
    def geometry(self) -> str:
        return "sphere" if self._sphere else "cylinder"

    @property
    def asymmetry(self) -> float:
        return float(self.read("asymmetry"))

    @property
    def radiation_pressure(self) -> float:
        return float(self.read("radiation_pressure"))

    @property
    def gain(self) -> float:
        """The invisibility gain: the bare body's scattering over this one's."""
        return float(self.read("gain"))

    @cached_property
    def bare(self) -> Response:
        """The same wave on the body without its cloak, or without its layers."""
        posed = self._origin("give the bare body")
        return solved(posed._replace(body=posed.body.bare()))

    def bistatic(self, angles: ArrayLike) -> Results:
        """The radar cross section at angles in degrees: `e_plane` and `h_plane`, or `co` and `cross`."""
        return self._group("bistatic", _outputs.at_angles(self._sphere, angles))

    def amplitude(self, angles: ArrayLike) -> Results:
        """The complex `s1` and `s2`, or `co` and `cross`."""
        return self._group("amplitude", _outputs.at_angles(self._sphere, angles))

    def mueller(self, angles: ArrayLike) -> Results:
        """A sphere's `s11`, `s12`, `s33` and `s34`."""
        return self._group("mueller", _outputs.at_angles(True, angles))

    def coefficients(self) -> Results:
        """The orders `n`, with a sphere's `a` and `b` or a cylinder's `co` and `cross`."""
        found = self._group("coefficients", _outputs.requested(self._sphere, 0, coefficients=self.modes))
        return Results(
            {"n": np.arange(1 if self._sphere else -self.modes, self.modes + 1), **found.to_dict()}
        )

    def layer_absorption(self) -> _inputs.Array:
        """What each region absorbs, the core first."""
        return np.asarray(self.read(Quantity.layer_absorption(0, len(self.radii) - 1)))

    def _origin(self, purpose: str) -> Posed:
        if self._posed is None:
            raise Error(f"a response that a study hands to a function cannot {purpose}; use Quantity.formula")
        return self._posed

    def _read(self, wanted: Mapping[str, Quantity]) -> Results:
        table = _outputs.table_for(wanted, ())
        natives = [one._native for one in wanted.values()]
        bare = [self.bare._native] if any(one.uses_bare() for one in natives) else []
        self._native.read(natives, [array for array, _ in table.values()], bare)
        return Results(_outputs.plain(table))

    def _group(self, name: str, wanted: Mapping[str, Quantity]) -> Results:
        return self._read({key.split(".")[1]: one for key, one in wanted.items() if key.startswith(name)})


class Gradient:
    """The exact derivatives of one body, whose regions must be homogeneous.

    Each method gives those of the cross sections and of a sphere's asymmetry, and with `angles`
    those of `amplitude` too.

    Examples
    --------
    >>> rod = cloak.Scatterer("cylinder", (0.01, "pec"), [(0.015, cloak.Isotropic(4 - 0.1j))])
    >>> more_loss = rod.gradient(10e9).with_respect_to(1, "eps", direction=-1j)
    >>> more_loss.absorption > 0
    True
    """

    __module__ = "cloak"

    def __init__(self, posed: Posed) -> None:
        self._posed = posed
        with Work("gradient", 0, False, posed.accuracy) as work:
            self._native = _native.Gradient.of(posed.body._built, posed.frequency, posed.wave, work)

    def __reduce__(self) -> tuple[Any, ...]:
        return Gradient, (self._posed,)

    def __repr__(self) -> str:
        return f"<Gradient of a {self._posed.body.geometry} at {self._posed.frequency:.6g} Hz>"

    def with_respect_to(
        self, region: int, variable: str, direction: complex = 1, *, angles: ArrayLike = ()
    ) -> Results:
        """`variable` is "radius", "eps", "mu", a component such as "eps_r" or "mu_t", or its sheet's
        "impedance" or "admittance", whole or as in "impedance_z". Region 0 is
        the core. A `direction` of 1j differentiates by the imaginary part."""
        directions = _inputs.reals("angles", angles)
        region, direction = _inputs.count("region", region), _inputs.number("direction", direction)
        found = self._native.by_variable(region, variable, direction, directions.ravel().tolist())
        return self._named(*found, directions.shape)

    def with_respect_to_frequency(self, *, angles: ArrayLike = ()) -> Results:
        """Per hertz, with every ε, μ and sheet held fixed."""
        directions = _inputs.reals("angles", angles)
        return self._named(*self._native.by_frequency(directions.ravel().tolist()), directions.shape)

    def _named(self, numbers: list[float], amplitudes: list[Any], shape: tuple[int, ...]) -> Results:
        sphere = self._posed.body.geometry == "sphere"
        found: dict[str, Any] = dict(zip(_outputs.basics(sphere), numbers, strict=True))
        for part, values in zip(_outputs.amplitude_parts(sphere), np.transpose(amplitudes), strict=False):
            found[f"amplitude.{part}"] = values.reshape(shape)[()]
        return Results(found)
