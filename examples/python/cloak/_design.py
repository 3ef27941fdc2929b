"""A family of bodies, and the ways in which its parameters may vary."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from . import _inputs, _native
from ._described import Described
from ._errors import Error
from ._scatterer import Body


@dataclass(frozen=True)
class Parameter:
    """A named number of a `Design`.

    A search moves it between `min` and `max`, on a "linear" or a "log" `scale`, and holds it fixed
    without them. `value` is its nominal value. In a tolerance study, `spread` (relative) or
    `absolute_spread` replaces the study's own, and 0 makes it exact.
    """

    min: float | None = None
    max: float | None = None
    _: KW_ONLY
    value: float | None = None
    scale: str = "linear"
    spread: float | None = None
    absolute_spread: float | None = None

    def _build(self, name: str) -> _native.Parameter:
        if (self.min is None) != (self.max is None):
            raise Error(f"parameter {name}: give both min and max, or neither")
        given = (self.min, self.max, self.value, self.spread, self.absolute_spread)
        low, high, *rest = (None if one is None else _inputs.real(name, one) for one in given)
        return _native.Parameter.of(name, low or 0.0, high or 0.0, self.scale, *rest)


def as_parameters(given: Mapping[str, Any]) -> dict[str, Parameter]:
    """A number is a fixed value, and a pair is the bounds."""
    if not isinstance(given, Mapping):
        raise Error("parameters: give a dict, such as {'t': cloak.Parameter(1e-3, 4e-3)}")
    found = {}
    for name, one in given.items():
        if isinstance(one, (tuple, list)) and len(one) == 2:
            one = Parameter(*one)
        found[name] = one if isinstance(one, Parameter) else Parameter(value=_inputs.real(name, one))
    return found


@dataclass(frozen=True)
class Design(Described):
    """Parameters, and a function that builds a `Scatterer` from their values.

    Parameters
    ----------
    parameters : dict
        For each name a `Parameter`, a pair of bounds or a fixed value.
    build : callable
        It gets each value as a keyword. A `cloak.Error` that it raises fails only that point.
        Python runs it for one point at a time, so a dict or a file is faster for long searches.

    Examples
    --------
    >>> def coated(t):
    ...     return cloak.Scatterer("cylinder", (0.01, "pec"), [(0.01 + t, cloak.Isotropic(eps=4))])
    >>> design = cloak.Design({"t": cloak.Parameter(1e-3, 5e-3, value=2e-3)}, coated)
    >>> print(f"{design.at(t=3e-3).radius:.3f}")
    0.013
    """

    parameters: Mapping[str, Any]
    build: Callable[..., Body]

    def __post_init__(self) -> None:
        vars(self)["parameters"] = as_parameters(self.parameters)

    def at(self, **values: float) -> Body:
        """The body with these values, and with the nominal ones of the other parameters."""
        return self.build(**dict(zip(self.parameters, self._values(values), strict=True)))

    def _values(self, given: Mapping[str, Any] | None, free: Sequence[str] = ()) -> list[float]:
        """Those that are `free` need no value."""
        given = dict(given or {})
        for name in [*given, *free]:
            if name not in self.parameters:
                raise Error(f"the design has no parameter {name!r}; it has {', '.join(self.parameters)}")
        values = []
        for name, one in self.parameters.items():
            value = given.get(name, one.value)
            if value is None and name not in free and (one.min is None or one.min != one.max):
                raise Error(f"parameter {name}: it needs a value")
            values.append(_inputs.real(name, (one.min or 0.0) if value is None else value))
        return values

    def _sample(self) -> Body:
        """Any one of its bodies. Some values within the bounds may be impossible."""
        for attempt in range(200):
            values = {}
            for k, (name, one) in enumerate(self.parameters.items()):
                share = (0.5 + attempt * (k + 2) ** 0.618) % 1
                spread = one.min is not None and (attempt > 0 or one.value is None)
                values[name] = one.min + share * (one.max - one.min) if spread else one.value
            try:
                return _checked(self.build(**values))
            except Error:
                if attempt == 199:
                    raise
        raise AssertionError

    def _build(self) -> tuple[_native.Design, bool]:
        names, build = list(self.parameters), self.build
        parameters = [one._build(name) for name, one in self.parameters.items()]
        self._values({}, [name for name in names if self.parameters[name].min is not None])
        sphere = self._sample().geometry == "sphere"

        def body(values: list[float]) -> Any:
            return _checked(build(**dict(zip(names, values, strict=True))))._built

        return _native.Design.built(sphere, parameters, body), sphere


def _checked(body: Any) -> Body:
    if not isinstance(body, Body):
        raise TypeError(f"build must return a cloak.Scatterer, but returned {body!r:.60}")
    return body


@dataclass(frozen=True)
class Tolerance:
    """Independent errors in every parameter.

    `spread` is relative: the half-width of "uniform" errors, or the deviation of "normal" ones. By
    default a study draws 100,000 `samples`, and a search four for each parameter.
    """

    spread: float = 0.02
    distribution: str = "uniform"
    samples: int | None = None
    seed: int = 1

    def _build(self) -> _native.Tolerance:
        samples, seed = (
            _inputs.maybe_count("samples", self.samples),
            _inputs.count("seed", self.seed, 0, 2**64 - 1),
        )
        return _native.Tolerance.of(_inputs.real("spread", self.spread), self.distribution, samples, seed)


@dataclass(frozen=True)
class Averaging:
    """A mean over a distribution aims at the relative error `tolerance`, and is refined no further
    after about `max_solves` solves. By default that bound follows from the size of the body."""

    tolerance: float = 1e-6
    max_solves: int | None = None


@dataclass(frozen=True)
class Density:
    """The base of the distributions by number. Each is cut off at `min` and `max`, and then scaled to 1."""

    min: float | None = field(default=None, kw_only=True)
    max: float | None = field(default=None, kw_only=True)

    def _numbers(self) -> tuple[str, list[Any]]:
        raise NotImplementedError

    def _build(self, name: str) -> _native.Distribution:
        kind, lists = self._numbers()
        numbers = [_inputs.reals(name, one).ravel().tolist() for one in lists]
        return _native.Distribution.of(name, kind, numbers, self.min, self.max)


@dataclass(frozen=True)
class UniformDensity(Density):
    """Constant from `min` to `max`."""

    min: float = field()
    max: float = field()

    def _numbers(self) -> tuple[str, list[Any]]:
        return "uniform", []


@dataclass(frozen=True)
class NormalDensity(Density):
    """exp(-(x - mean)**2 / (2 std**2))"""

    mean: float
    std: float

    def _numbers(self) -> tuple[str, list[Any]]:
        return "normal", [[self.mean, self.std]]


@dataclass(frozen=True)
class LognormalDensity(Density):
    """exp(-ln(x / median)**2 / (2 ln(gsd)**2)) / x"""

    median: float
    gsd: float

    def _numbers(self) -> tuple[str, list[Any]]:
        return "lognormal", [[self.median, self.gsd]]


@dataclass(frozen=True)
class GammaDensity(Density):
    """With the effective radius and variance of Hansen and Travis, "Light scattering in planetary
    atmospheres"."""

    effective: float
    variance: float

    def _numbers(self) -> tuple[str, list[Any]]:
        return "gamma", [[self.effective, self.variance]]


@dataclass(frozen=True)
class TableDensity(Density):
    """Ascending `values`, with the `weights` of exactly those, or with `densities` that are linear
    between them."""

    values: Sequence[float]
    weights: Sequence[float] = ()
    densities: Sequence[float] = ()

    def _numbers(self) -> tuple[str, list[Any]]:
        return "table", [self.values, self.weights, self.densities]
