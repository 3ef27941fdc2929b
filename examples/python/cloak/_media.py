"""What bodies are made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._described import Described
from ._dispersion import MODELS, Sum, component
from ._errors import Error
from ._labels import is_labelled
from ._tensor import Tensor, components


class Material(NamedTuple):
    """ε and μ at some frequencies, relative to vacuum. Each is a `Tensor` only if it is anisotropic."""

    eps: Any = 1.0
    mu: Any = 1.0

    @property
    def n(self) -> Any:
        """The refractive index of an isotropic material."""
        if isinstance(self.eps, Tensor) or isinstance(self.mu, Tensor):
            raise Error("n: an anisotropic material has no single index")
        return np.sqrt(self.eps + 0j) * np.sqrt(self.mu + 0j)


def material_from(values: Any, wrap: Callable[[Any], Any] = lambda part: part) -> Material:
    """From an array with the six components along its last axis."""
    six = np.moveaxis(np.asarray(values), -1, 0)
    return Material(*(wrap(t[0]) if np.all(t == t[0]) else Tensor(*map(wrap, t)) for t in (six[:3], six[3:])))


def six_numbers(eps: Any, mu: Any) -> list[complex]:
    return [_inputs.number(name, one) for name, t in (("eps", eps), ("mu", mu)) for one in components(t)]


class Medium(Described):
    """The base of the media.

    Wherever a medium is wanted, a model such as `Drude` stands for that permittivity. For a medium
    of your own, give any object with a method `at(frequency)`. It gets one frequency in hertz, and
    returns a `Material`, in the signs of the body's convention.
    """

    def at(
        self,
        frequency: ArrayLike | None = None,
        *,
        wavelength: ArrayLike | None = None,
        convention: str = "engineering",
    ) -> Material:
        """Its values, with the shape of the frequencies. Constants are as they were typed.

        >>> water = cloak.Dispersive(cloak.Debye(eps_static=80.1, eps_inf=4.9, tau=9.2e-12))
        >>> print(f"{water.at(2.45e9).eps:.1f}")
        78.6-10.4j
        """
        _inputs.words(convention=convention)
        hertz = _inputs.hertz(frequency, wavelength)
        values = np.empty((*hertz.shape, 6), complex)
        self._built.evaluate(hertz, convention, values, True)
        given: Any = frequency if wavelength is None else wavelength
        if not is_labelled(given):
            return material_from(values)
        return material_from(values, lambda part: given.copy(data=part).rename(None))


@dataclass(frozen=True)
class Isotropic(Medium):
    """A constant ε and μ."""

    eps: complex = 1.0
    mu: complex = 1.0

    def _build(self) -> _native.Medium:
        if isinstance(self.eps, Tensor) or isinstance(self.mu, Tensor):
            raise Error("Isotropic: it takes numbers; use Uniaxial for a Tensor")
        return _native.constant_medium(six_numbers(self.eps, self.mu))


def refractive_index(n: complex) -> Isotropic:
    """The medium with this index, and μ = 1."""
    index = _inputs.number("n", n)
    _inputs.check_index(np.array(index))
    return Isotropic(index * index)


@dataclass(frozen=True)
class Uniaxial(Medium):
    """A constant ε and μ, each a `Tensor` or a number."""

    eps: Tensor | complex = 1.0
    mu: Tensor | complex = 1.0

    def _build(self) -> _native.Medium:
        return _native.constant_medium(six_numbers(self.eps, self.mu))


@dataclass(frozen=True)
class LossTangent(Medium):
    """As on a data sheet. A positive tangent is loss in either convention."""

    eps: Tensor | float = 1.0
    tan_delta: float = 0.0
    mu: Tensor | float = 1.0
    tan_delta_mu: float = 0.0

    def _build(self) -> _native.Medium:
        tangents = _inputs.real("tan_delta", self.tan_delta), _inputs.real("tan_delta_mu", self.tan_delta_mu)
        return _native.loss_tangent(six_numbers(self.eps, self.mu), *tangents)


@dataclass(frozen=True)
class Dispersive(Medium):
    """ε and μ, each a number, a model such as `Drude`, or a `Tensor` of those."""

    eps: Any = 1.0
    mu: Any = 1.0

    def _build(self) -> _native.Medium:
        tensors = (("eps", self.eps), ("mu", self.mu))
        return _native.dispersive([component(name, one) for name, t in tensors for one in components(t)])


@dataclass(frozen=True)
class Graded(Medium):
    """A medium that varies with radius.

    `profile` maps a radius in metres to a homogeneous medium. `knots` lists the radii at which it
    has a kink, a jump or a feature too narrow to be found by sampling.

    Examples
    --------
    A Luneburg lens of size parameter 10:

    >>> glass = cloak.Graded(lambda r: cloak.Isotropic(eps=2 - (r / 10) ** 2))
    >>> lens = cloak.Scatterer("sphere", (10.0, glass))
    >>> print(f"{lens.solve(wavelength=2 * np.pi).efficiencies.scattering:.8f}")
    2.20338819
    """

    profile: Callable[[float], Any]
    knots: Sequence[float] = ()

    @staticmethod
    def table(samples: Iterable[tuple[float, Any]]) -> Medium:
        """Straight lines between samples, each a radius and a medium. They must span the region."""
        return GradedTable(tuple(samples))

    def _build(self) -> _native.Medium:
        profile = self.profile
        knots = _inputs.reals("knots", self.knots).ravel().tolist()
        return _native.graded(lambda r: as_medium(profile(r), "profile"), knots)


@dataclass(frozen=True)
class GradedTable(Medium):
    samples: tuple[tuple[float, Any], ...]

    def _build(self) -> _native.Medium:
        rows = [(_inputs.real("radius", radius), as_medium(one, "profile")) for radius, one in self.samples]
        return _native.graded_table(rows)


def as_medium(value: Any, name: str) -> _native.Medium:
    if isinstance(value, Medium):
        built: _native.Medium = value._built
        return built
    if isinstance(value, Material):
        return _native.constant_medium(six_numbers(*value))
    if isinstance(value, (Sum, *MODELS)):
        return Dispersive(value)._build()
    if callable(getattr(value, "at", None)) and _inputs.is_medium(value):

        def at(frequency: float) -> list[complex]:
            found = value.at(frequency)
            if not isinstance(found, (Material, Isotropic, Uniaxial)):
                raise TypeError(f"{name}: its at() must return a cloak.Material, but returned {found!r:.60}")
            return six_numbers(found.eps, found.mu)

        return _native.own_medium(at)
    # A bare number could be an index or a permittivity, and a wrong guess would pass unseen.
    raise Error(
        f"{name}: {value!r:.60} is no medium; give one such as cloak.refractive_index(1.5), "
        "cloak.Isotropic(eps=2.25) or cloak.read_material(file), or for a core 'pec' or 'pmc'"
    )


def as_host(value: Any) -> _native.Medium:
    """A host may also be a permittivity."""
    return as_medium(value if _inputs.is_medium(value) else Isotropic(_inputs.number("host", value)), "host")
