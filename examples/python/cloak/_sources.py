"""What may light a body in place of the plane wave."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _inputs, _native
from ._described import Described
from ._errors import Error


def _coordinates(name: str, value: Any, sizes: tuple[int, ...]) -> tuple[float, ...]:
    array = _inputs.reals(name, value)
    if array.ndim != 1 or array.size not in sizes:
        wanted = "x, y and z" if sizes == (3,) else "x and y"
        advice = "; for several sources pass a list of them" if array.ndim > 1 else ""
        raise Error(f"{name}: it must hold {wanted}, but the shape is {array.shape}{advice}")
    return tuple(array.tolist())


def in_space(place: Any) -> tuple[float, float, float]:
    return place[0], place[1], place[2] if len(place) > 2 else 0.0


@dataclass(frozen=True)
class LineSource(Described):
    """A current along +z, beside or inside a cylinder.

    Alone in the host, an electric one has E_z = −(kη/4) H₀⁽²⁾(kρ) for each ampere.

    Parameters
    ----------
    position : (x, y)
        In metres from the axis, in the host or in any lossless region.
    type : "electric" or "magnetic"
        The first makes a TM wave, and the second a TE wave.
    strength : complex
        In units of 1 A, or of η₀ V if it is magnetic, and in the body's sign convention.

    Examples
    --------
    >>> mast = cloak.Scatterer("cylinder", (0.0271, "pec"))
    >>> response = mast.solve(8.5e9, source=cloak.LineSource([-0.09, 0]))
    >>> bool(response.pattern(0) < 0.1)
    True
    """

    position: ArrayLike
    _: KW_ONLY
    type: str = "electric"
    strength: complex = 1

    def __post_init__(self) -> None:
        vars(self)["position"] = _coordinates("position", self.position, (2, 3))
        vars(self)["_built"] = self._build()

    def _build(self) -> _native.Source:
        _inputs.words(type=self.type)
        strength = _inputs.number("strength", self.strength)
        return _native.Source.line(in_space(self.position), self.type, strength)


@dataclass(frozen=True)
class Dipole(Described):
    """A short current, beside or inside a sphere. Two at one place make an elliptical dipole.

    Parameters
    ----------
    position : (x, y, z)
        In metres from the centre, in the host or in any lossless region.
    direction : (x, y, z), or "x", "y" or "z"
        It is scaled to length 1.
    type : "electric" or "magnetic"
    strength : complex
        The current moment, in units of 1 A·m, or of η₀ V·m if it is magnetic.

    Examples
    --------
    >>> gold = cloak.Scatterer("sphere", (40e-9, cloak.Isotropic(-11.7 - 1.26j)), host=1.33**2)
    >>> response = gold.solve(wavelength=633e-9, source=cloak.Dipole([0, 0, 45e-9], [0, 0, 1]))
    >>> round(response.purcell_factor, 4), round(response.quantum_yield(), 4)
    (86.6718, 0.2343)
    """

    position: ArrayLike
    direction: ArrayLike = (0, 0, 1)
    _: KW_ONLY
    type: str = "electric"
    strength: complex = 1

    def __post_init__(self) -> None:
        if isinstance(self.direction, str) and self.direction.lower() in ("x", "y", "z"):
            vars(self)["direction"] = [float(self.direction.lower() == axis) for axis in "xyz"]
        if _inputs.numbers("direction", self.direction).dtype.kind == "c":
            raise Error("direction: it must be real; for a circular dipole give two, with strengths 1 and 1j")
        for name in ("position", "direction"):
            vars(self)[name] = _coordinates(name, getattr(self, name), (3,))
        vars(self)["_built"] = self._build()

    def _build(self) -> _native.Source:
        _inputs.words(type=self.type)
        strength = _inputs.number("strength", self.strength)
        return _native.Source.dipole(in_space(self.position), in_space(self.direction), self.type, strength)


@dataclass(frozen=True)
class Beam(Described):
    """A Gaussian beam along +x, on a cylinder.

    It is a sum of plane waves at angles α from +x, weighted by cos α · exp(−(k w sin α / 2)²), and
    so solves Maxwell's equations for any waist w.

    Parameters
    ----------
    waist : float
        In metres: where the field of a wide beam has fallen to 1/e.
    focus : (x, y)
    polarization : "TM" or "TE"
    strength : complex
        E_z (TM), or H_z times the host's impedance (TE), at the focus, in V/m.

    Examples
    --------
    >>> fibre = cloak.Scatterer("cylinder", (2e-6, cloak.refractive_index(1.46 - 0.001j)))
    >>> response = fibre.solve(wavelength=633e-9, source=cloak.Beam(1e-6, focus=[0, 1.5e-6]))
    >>> 0 < response.absorbed < 0.1
    True
    """

    waist: float
    focus: ArrayLike = (0, 0)
    _: KW_ONLY
    polarization: str = "TM"
    strength: complex = 1

    def __post_init__(self) -> None:
        vars(self)["focus"] = _coordinates("focus", self.focus, (2, 3))
        vars(self)["_built"] = self._build()

    def _build(self) -> _native.Source:
        _inputs.words(polarization=self.polarization)
        waist, strength = _inputs.real("waist", self.waist), _inputs.number("strength", self.strength)
        return _native.Source.beam(waist, in_space(self.focus), self.polarization, strength)


Source: TypeAlias = LineSource | Dipole | Beam
#: One source, or several that add coherently.
Sources: TypeAlias = "Source | Iterable[Source]"


def as_sources(given: Any) -> tuple[Source, ...]:
    """The extension takes the `_built` of each."""
    several = tuple(given) if isinstance(given, Iterable) and not isinstance(given, (str, dict)) else (given,)
    if not all(isinstance(one, (LineSource, Dipole, Beam)) for one in several):
        raise Error(
            f"source: it must be a LineSource, Dipole or Beam, or a list of them, but is {given!r:.60}"
        )
    return several
