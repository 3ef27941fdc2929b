"""Transformation cloaks."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from . import _inputs, _native
from ._errors import Error, warn
from ._media import six_numbers
from ._sheets import as_sheet


@dataclass(frozen=True)
class Linear:
    """Pendry's map, which compresses the radius evenly."""


@dataclass(frozen=True)
class ConcaveUp:
    """A map that is steepest at the cloak's outside."""

    exponent: float = 1.0


@dataclass(frozen=True)
class ConcaveDown:
    """A map that is steepest at the cloak's inside."""

    exponent: float = 1.0


@dataclass(frozen=True)
class Schurig:
    """The reduced cylindrical cloak for TM, in which only the radial μ varies."""


@dataclass(frozen=True)
class Cai:
    """The non-magnetic cylindrical cloak for TE."""


_NAMES = {
    Linear: "linear",
    ConcaveUp: "concave_up",
    ConcaveDown: "concave_down",
    Schurig: "schurig",
    Cai: "cai",
}


class CloakRadii(NamedTuple):
    """A transform maps the shell from `inner` to `outer` onto `virtual_radius` to `outer`."""

    inner: float
    outer: float
    virtual_radius: float


@dataclass(frozen=True)
class Pairs:
    """Builds each layer from two isotropic ones.

    `order` is "I", "II" (the default) or "III" on a sphere, and "high_first" (the default) or
    "low_first" on a cylinder, whose pairs are `made_for` one polarisation. `sample` is "pair" or
    "sublayer", and `thickness_ratio` is the outer half over the inner one.
    """

    order: str | None = None
    made_for: str = "TM"
    sample: str = "pair"
    thickness_ratio: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Resonators:
    """Builds each ring from a "lorentz" resonator in the radial μ, or a "drude" one in the radial ε,
    that has the transform's value at `frequency`. `ratio` and `loss` are as in `Lorentz.fit`."""

    model: str = "lorentz"
    frequency: float
    ratio: float = 1.02
    loss: float = 0.0


@dataclass(frozen=True)
class Cloak:
    """A shell out to `radius` whose materials follow from a transform.

    Parameters
    ----------
    layers : int or "continuous"
        How many layers, or pairs of them. A continuous cloak needs a `virtual_radius` above 0.
    transform : a transform, or the name that a design file gives it
        For your own, give any object with `map(radii, r)`, which gets the `CloakRadii` and returns
        the virtual radius and its slope. It may also have `material(r, radius, slope)`, which
        returns the `Material` in place of the ideal one.
    virtual_radius : float
        The radius that the hidden body seems to have.
    spacing : "physical" or "virtual"
        The radius in which the layers are equally thick.
    pairs, dispersion : Pairs or Resonators, optional
        By default the layers are anisotropic constants.
    sheet : Sheet, optional
        On its outer surface.

    Examples
    --------
    >>> rings = cloak.Cloak(5.89e-2, layers=10, transform=cloak.Schurig())
    >>> rod = cloak.Scatterer("cylinder", (2.71e-2, "pec"), cloak=rings)
    >>> print(f"{rod.gain(8.5e9):.3f}")
    3.267
    """

    radius: float
    layers: int | str
    transform: Any = Linear()
    _: KW_ONLY
    virtual_radius: float = 0.0
    spacing: str = "physical"
    pairs: Pairs | None = None
    dispersion: Resonators | None = None
    sheet: Any = None

    def _build(self) -> _native.Cloak:
        _inputs.expect("pairs", self.pairs, Pairs)
        _inputs.expect("dispersion", self.dispersion, Resonators)
        continuous = self.layers == "continuous"
        if continuous + (self.pairs is not None) + (self.dispersion is not None) > 1:
            raise Error("cloak: pairs, dispersion and continuous layers exclude each other")
        if continuous and self.spacing != "physical":
            warn("spacing: it is ignored, as a continuous cloak has no layers to space")
        built = _native.Cloak.of(
            _inputs.real("radius", self.radius),
            None if continuous else _inputs.count("layers", self.layers, 1),
            _inputs.real("virtual_radius", self.virtual_radius),
            self.spacing,
        )
        built.set_transform(*_transform(self.transform))
        if (pairs := self.pairs) is not None:
            built.set_pairs(pairs.order, pairs.made_for, pairs.sample, pairs.thickness_ratio)
        if (rings := self.dispersion) is not None:
            built.set_dispersion(rings.model, rings.frequency, rings.ratio, rings.loss)
        if (sheet := as_sheet(self.sheet, "cloak")) is not None:
            built.set_sheet(sheet)
        return built


def _transform(given: Any) -> tuple[str, float, Any, Any]:
    if isinstance(given, str) and given.lower() in _NAMES.values():
        return given, 1.0, None, None
    if type(given) in _NAMES:
        return _NAMES[type(given)], _inputs.real("exponent", getattr(given, "exponent", 1.0)), None, None
    if not callable(getattr(given, "map", None)):
        names = ", ".join(_NAMES.values())
        raise Error(f"transform: give one of {names}, or an object with map(radii, r), not {given!r:.60}")

    def mapped(inner: float, outer: float, virtual_radius: float, r: float) -> tuple[float, float]:
        radius, slope = given.map(CloakRadii(inner, outer, virtual_radius), r)
        return float(radius), float(slope)

    def material(r: float, radius: float, slope: float) -> list[complex]:
        found = given.material(r, radius, slope)
        return six_numbers(found.eps, found.mu)

    return "own", 1.0, mapped, material if hasattr(given, "material") else None
