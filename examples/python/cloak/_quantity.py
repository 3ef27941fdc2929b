"""Anything that can be read from a solved body."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import ArrayLike

from . import _inputs, _native
from ._errors import Error

if TYPE_CHECKING:
    from ._response import Response

#: The name and the length of each axis that a quantity adds to an array.
Axes: TypeAlias = tuple[tuple[str, int], ...]
#: A quantity, the name of one that takes no arguments, or a function of a `Response`.
Wanted: TypeAlias = "Quantity | str | Callable[[Response], float]"

_PLAIN = ("scattering", "extinction", "absorption", "backscatter", "shadow", "wavelength", "albedo")
_OF_SOURCES = ("emitted", "radiated", "absorbed", "scattered", "purcell_factor", "quantum_yield")
_FURTHER = ("asymmetry", "radiation_pressure", "blockage_width", "gain", "modes", "error_estimate")
_NAMED = (*_PLAIN, *_FURTHER, *_OF_SOURCES)


def axes_of(name: str, shape: tuple[int, ...]) -> Axes:
    return tuple((name if len(shape) == 1 else f"{name}_{k}", size) for k, size in enumerate(shape))


def _at_angles(step: str, angles: ArrayLike, *choices: str | float) -> Quantity:
    array = _inputs.reals("angles", angles)
    return Quantity(step, (array.ravel().tolist(), *choices), axes_of("angle", array.shape))


def _at_points(step: str, points: ArrayLike, each: Axes, *choices: str) -> Quantity:
    array = _inputs.points(points)
    return Quantity(step, (array.reshape(-1, 3).copy(), *choices), axes_of("point", array.shape[:-1]) + each)


def _one_or_each(step: str, axis: str, first: int, last: int | None) -> Quantity:
    first = _inputs.count(axis, first)
    if last is None:
        return Quantity(step, (first, first))
    last = _inputs.count(axis, last)
    return Quantity(step, (first, last), ((axis, last - first + 1),))


def _for_extension(step: str, arguments: tuple[Any, ...]) -> list[Any]:
    if step == "function":
        from ._response import Response

        function, sphere = arguments
        return [lambda solved: _inputs.real("of: its value", function(Response(solved))), sphere]
    if step == "formula":
        operands, formula = arguments
        return [
            [operand._native for operand in operands],
            lambda values: _inputs.real("formula: its value", formula(*values)),
        ]
    return [one._native if isinstance(one, Quantity) else one for one in arguments]


class Quantity:
    """One result, or one for each angle, order or point. Every study takes it as `of`.

    It only describes the result. Make one with the static methods, and combine them with
    arithmetic. Angles are in degrees, and points in metres along a last axis of x, y and z.

    Examples
    --------
    The reduction of the echo by a coat, in decibels:

    >>> echo = cloak.Quantity.backscatter().reduction().decibels()
    >>> r = cloak.spheres([0.1, 0.103], conductor="pec", eps=7 - 3j, mu=2 - 1j, frequency=6e9, of=echo)
    >>> bool(r.of > 10)
    True
    """

    __module__ = "cloak"

    def __init__(self, step: str, arguments: tuple[Any, ...] = (), axes: Axes = ()) -> None:
        self._recipe = (step, arguments, axes)
        self._axes = axes
        make = getattr(_native.Quantity, step)
        self._native: _native.Quantity = make(*_for_extension(step, arguments))

    def __reduce__(self) -> tuple[Any, ...]:
        return Quantity, self._recipe

    def __repr__(self) -> str:
        step, arguments, _ = self._recipe
        return f"{step}({', '.join(f'{one!r:.70}' for one in arguments)})"

    @property
    def shape(self) -> tuple[int, ...]:
        """The axes that it adds to those of the points."""
        return tuple(size for _, size in self._axes)

    @staticmethod
    def scattering() -> Quantity:
        return Quantity("scattering")

    @staticmethod
    def extinction() -> Quantity:
        return Quantity("extinction")

    @staticmethod
    def absorption() -> Quantity:
        return Quantity("absorption")

    @staticmethod
    def backscatter() -> Quantity:
        """The monostatic radar cross section, or a cylinder's echo width."""
        return Quantity("backscatter")

    @staticmethod
    def shadow() -> Quantity:
        """The outer diameter of a cylinder, or the area of a sphere's outer disc."""
        return Quantity("shadow")

    @staticmethod
    def wavelength() -> Quantity:
        """In vacuum."""
        return Quantity("wavelength")

    @staticmethod
    def albedo() -> Quantity:
        return Quantity("albedo")

    @staticmethod
    def asymmetry() -> Quantity:
        """A sphere's mean cosine of the scattering angle."""
        return Quantity("asymmetry")

    @staticmethod
    def radiation_pressure() -> Quantity:
        return Quantity("radiation_pressure")

    @staticmethod
    def blockage_width() -> Quantity:
        """A cylinder's. It is complex."""
        return Quantity("blockage_width")

    @staticmethod
    def gain() -> Quantity:
        """The invisibility gain: the bare body's scattering over this one's."""
        return Quantity("gain")

    @staticmethod
    def regions() -> Quantity:
        return Quantity("regions")

    @staticmethod
    def modes() -> Quantity:
        return Quantity("modes")

    @staticmethod
    def error_estimate() -> Quantity:
        return Quantity("error_estimate")

    @staticmethod
    def bistatic(angles: ArrayLike, part: str = "total") -> Quantity:
        """The radar cross section. `part` is "total", "co", "cross", "e_plane" or "h_plane"."""
        return _at_angles("bistatic", angles, part)

    @staticmethod
    def phase_function(angles: ArrayLike) -> Quantity:
        """A sphere's pattern in unpolarised light, whose mean over all directions is 1."""
        return _at_angles("phase_function", angles)

    @staticmethod
    def amplitude(angles: ArrayLike, part: str) -> Quantity:
        """It is complex. `part` is "s1" or "s2" on a sphere, and "co" or "cross" on a cylinder."""
        return _at_angles("amplitude", angles, part)

    @staticmethod
    def mueller(angles: ArrayLike, element: str) -> Quantity:
        """A sphere's "s11", "s12", "s33" or "s34"."""
        return _at_angles("mueller", angles, element)

    @staticmethod
    def multipole(order: int, of: str = "scattering", type: str = "both") -> Quantity:
        """What one order adds to a cross section. On a sphere, `type` may be "electric" or "magnetic"."""
        order = _inputs.count("order", order)
        return Quantity("multipoles", (order, order, of, type))

    @staticmethod
    def multipoles(first: int, last: int, of: str = "scattering", type: str = "both") -> Quantity:
        first, last = _inputs.count("first", first), _inputs.count("multipoles", last)
        return Quantity("multipoles", (first, last, of, type), (("multipole", last - first + 1),))

    @staticmethod
    def legendre(last: int) -> Quantity:
        """The moments 0 to `last` of a sphere's phase function."""
        last = _inputs.count("legendre", last)
        return Quantity("legendre", (last,), (("moment", last + 1),))

    @staticmethod
    def coefficients(part: str, last: int) -> Quantity:
        """A sphere's "a" or "b" from order 1, or a cylinder's "co" or "cross" from -`last`."""
        last = _inputs.count("coefficients", last)
        size = last if part.lower() in ("a", "b") else 2 * last + 1
        return Quantity("coefficients", (part, last), (("order", size),))

    @staticmethod
    def field(points: ArrayLike, vector: str = "E", part: str = "total") -> Quantity:
        """The complex "E" or "eta0_H". `part` is "total" or "scattered"."""
        return _at_points("field", points, (("component", 3),), vector, part)

    @staticmethod
    def enhancement(points: ArrayLike, vector: str = "E", part: str = "total") -> Quantity:
        """The field's squared length over that of the incident wave."""
        return _at_points("enhancement", points, (), vector, part)

    @staticmethod
    def poynting(points: ArrayLike, part: str = "total") -> Quantity:
        return _at_points("poynting", points, (("component", 3),), part)

    @staticmethod
    def layer_absorption(first: int, last: int | None = None) -> Quantity:
        """Of one region, or of each from `first` to `last`. Region 0 is the core."""
        return _one_or_each("layer_absorption", "region", first, last)

    @staticmethod
    def emitted() -> Quantity:
        """The power that the sources of a `Scene` give, over their power in the host alone."""
        return Quantity("emitted")

    @staticmethod
    def radiated() -> Quantity:
        """The part of `emitted` that reaches the far field."""
        return Quantity("radiated")

    @staticmethod
    def absorbed() -> Quantity:
        """The part of `emitted`, or of a beam's power, that the bodies absorb."""
        return Quantity("absorbed")

    @staticmethod
    def scattered() -> Quantity:
        """The power in the change that the bodies make to the sources' far field."""
        return Quantity("scattered")

    @staticmethod
    def purcell_factor() -> Quantity:
        return Quantity("purcell_factor")

    @staticmethod
    def quantum_yield(own_yield: float = 1.0) -> Quantity:
        """`own_yield` is that of the emitter in the host alone."""
        return Quantity("quantum_yield", (_inputs.real("own_yield", own_yield),))

    @staticmethod
    def pattern(angles: ArrayLike, azimuth: float = 0.0) -> Quantity:
        """The sources' power by direction, over a lone source's peak.

        The angles run from +x around a cylinder, and from +z towards `azimuth` around a sphere.
        """
        return _at_angles("pattern", angles, _inputs.real("azimuth", azimuth))

    @staticmethod
    def directivity(angles: ArrayLike, azimuth: float = 0.0) -> Quantity:
        """The `pattern` over its mean."""
        return _at_angles("directivity", angles, _inputs.real("azimuth", azimuth))

    @staticmethod
    def impedance_change(first: int = 0, last: int | None = None) -> Quantity:
        """Of one source, or of each from `first` to `last`. It is complex."""
        return _one_or_each("impedance_change", "source", first, last)

    @staticmethod
    def body_absorption(first: int, last: int | None = None) -> Quantity:
        """Of one body of a `Cluster`, or of each from `first` to `last`. They count from 0."""
        return _one_or_each("body_absorption", "body", first, last)

    @staticmethod
    def orientation_average(of: str = "scattering") -> Quantity:
        """A cross section of a `Cluster` of spheres, as a mean over all its orientations."""
        return Quantity("orientation_average", (of,))

    @staticmethod
    def constant(value: float) -> Quantity:
        return Quantity("constant", (_inputs.real("constant", value),))

    @staticmethod
    def formula(operands: Sequence[Quantity], of: Callable[..., float]) -> Quantity:
        """`of` gets one value of each operand."""
        axes = max((operand._axes for operand in operands), key=_size, default=())
        return Quantity("formula", (tuple(operands), of), axes)

    def bare(self) -> Quantity:
        """The same for the body without its cloak, or without its layers."""
        return Quantity("bare", (self,), self._axes)

    def reduction(self) -> Quantity:
        """The bare body's value over this one."""
        return Quantity("reduction", (self,), self._axes)

    def efficiency(self) -> Quantity:
        return Quantity("efficiency", (self,), self._axes)

    def decibels(self) -> Quantity:
        """10 log10. Of a sphere's cross section, that is dBsm."""
        return Quantity("decibels", (self,), self._axes)

    def real(self) -> Quantity:
        return Quantity("real", (self,), self._axes)

    def imag(self) -> Quantity:
        return Quantity("imag", (self,), self._axes)

    def abs(self) -> Quantity:
        return Quantity("abs", (self,), self._axes)

    def largest(self) -> Quantity:
        """This, `least` and `mean` make one value of several."""
        return Quantity("largest", (self,))

    def least(self) -> Quantity:
        return Quantity("least", (self,))

    def mean(self) -> Quantity:
        return Quantity("mean", (self,))

    def select(self, indices: Sequence[int]) -> Quantity:
        """Some of the values, counted as in a flattened array."""
        chosen = [_inputs.count("index", index) for index in indices]
        return Quantity("select", (self, chosen), (("value", len(chosen)),))

    def __getitem__(self, index: int) -> Quantity:
        return Quantity("select", (self, [range(_size(self._axes))[index]]))

    def __abs__(self) -> Quantity:
        return self.abs()

    def __neg__(self) -> Quantity:
        return self * -1.0

    def __add__(self, other: Quantity | float) -> Quantity:
        return _joined("add", self, other)

    def __radd__(self, other: float) -> Quantity:
        return _joined("add", other, self)

    def __sub__(self, other: Quantity | float) -> Quantity:
        return _joined("subtract", self, other)

    def __rsub__(self, other: float) -> Quantity:
        return _joined("subtract", other, self)

    def __mul__(self, other: Quantity | float) -> Quantity:
        return _joined("multiply", self, other)

    def __rmul__(self, other: float) -> Quantity:
        return _joined("multiply", other, self)

    def __truediv__(self, other: Quantity | float) -> Quantity:
        return _joined("divide", self, other)

    def __rtruediv__(self, other: float) -> Quantity:
        return _joined("divide", other, self)

    __array_ufunc__ = None  # So that a NumPy number on the left defers to these.


def _size(axes: Axes) -> int:
    size = 1
    for _, length in axes:
        size *= length
    return size


def _joined(step: str, *operands: Quantity | float) -> Quantity:
    both = tuple(one if isinstance(one, Quantity) else Quantity.constant(one) for one in operands)
    return Quantity(step, both, max((one._axes for one in both), key=lambda axes: (_size(axes), len(axes))))


def as_quantity(of: Wanted, sphere: bool) -> Quantity:
    if isinstance(of, Quantity):
        return of
    if isinstance(of, str) and of in _NAMED:
        return Quantity(of)
    if callable(of):
        return Quantity("function", (of, sphere))
    raise Error(
        f"of: give a Quantity, a function of a Response or one of {', '.join(_NAMED)}, not {of!r:.60}"
    )
