"""A family of bodies, and the ways in which its parameters may vary."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

from . import _inputs, _native
from ._described import Described
from ._errors import Error
from ._scatterer import Body
from ._scene import Scene, Studied, as_studied


@dataclass(frozen=True)
class Parameter:
    """A named number of a `Design`.

    A search moves it between `min` and `max`, on a "linear" or a "log" `scale`, and holds it fixed
    without them. `value` is its nominal value. In a tolerance study, `spread` (relative) or
    `absolute_spread` replaces the study's own, and 0 makes it exact.

    With a `step`, a search keeps to `min`, `min + step` and so on. `choices` replace the bounds, and
    are a list of numbers, or a dict of any things by name, such as materials. Your function then gets
    the thing, while `value` and the results give its name. On its way, a search may try numbers
    between the steps or the listed ones. If your function cannot take those, list them in a dict.

    Examples
    --------
    >>> stock = cloak.Parameter(choices={"foam": 1.1, "glass": 4.0})
    >>> plies = cloak.Parameter(0.1, 1.0, step=0.1)
    >>> best = cloak.optimize(lambda eps, t: abs(eps * t - 1.3), parameters={"eps": stock, "t": plies})
    >>> best.parameters.eps, best.parameters.t, best.exhaustive
    ('glass', 0.3, True)
    """

    min: float | None = None
    max: float | None = None
    _: KW_ONLY
    value: float | str | None = None
    scale: str = "linear"
    spread: float | None = None
    absolute_spread: float | None = None
    step: float | None = None
    choices: Sequence[Any] | Mapping[str, Any] | None = None

    @cached_property
    def _things(self) -> dict[str, Any]:
        """Its choices by name, unless they are numbers. In a list, each is named by its text."""
        if self.choices is None:
            return {}
        if isinstance(self.choices, str) or not hasattr(self.choices, "__len__") or len(self.choices) == 0:
            raise Error("choices: give a list of numbers, or a dict such as {'glass': cloak.Isotropic(4)}")
        if isinstance(self.choices, Mapping):
            things = {str(name): thing for name, thing in self.choices.items()}
        elif all(isinstance(one, Real) for one in self.choices):
            return {}
        else:
            things = {str(thing): thing for thing in self.choices}
        if len(things) < len(self.choices):
            raise Error("choices: two have the same name; give a dict with a name for each")
        return things

    @property
    def _has_range(self) -> bool:
        return self.min is not None or self.choices is not None

    def _number(self, name: str, value: Any) -> float:
        """As the library takes it: a named choice is its index."""
        if not self._things:
            return _inputs.real(name, value)
        if str(value) not in self._things:
            raise Error(f"parameter {name}: {value!r:.60} is not one of {', '.join(self._things)}")
        return list(self._things).index(str(value))

    def _shown(self, number: float) -> float | str:
        return list(self._things)[int(number)] if self._things else number

    def _between(self, share: float) -> float:
        if self.choices is None:
            return (self.min or 0.0) + share * ((self.max or 0.0) - (self.min or 0.0))
        index = int(share * len(self.choices))
        return index if self._things else float(list(self.choices)[index])

    def _build(self, name: str) -> _native.Parameter:
        if (self.min is None) != (self.max is None):
            raise Error(f"parameter {name}: give both min and max, or neither")
        given = (self.min, self.max, self.spread, self.absolute_spread, self.step)
        low, high, *rest = (None if one is None else _inputs.real(name, one) for one in given)
        value = None if self.value is None else self._number(name, self.value)
        listed = [] if self._things or self.choices is None else [float(one) for one in self.choices]
        return _native.Parameter.of(
            name, low or 0.0, high or 0.0, self.scale, listed, list(self._things), value, *rest
        )


def keywords_of(parameters: Mapping[str, Parameter]) -> Callable[[Sequence[float]], dict[str, Any]]:
    """Turns the library's values into the keywords of a user's function."""
    names = list(parameters)
    named = [(name, list(one._things.values())) for name, one in parameters.items() if one._things]

    def keywords(values: Sequence[float]) -> dict[str, Any]:
        found: dict[str, Any] = dict(zip(names, values, strict=True))
        for name, things in named:
            found[name] = things[int(found[name])]
        return found

    return keywords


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
    """Parameters, and a function that builds a `Scatterer`, a `Cluster` or a `Scene` from their values.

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
    build: Callable[..., Studied]

    def __post_init__(self) -> None:
        vars(self)["parameters"] = as_parameters(self.parameters)

    def at(self, **values: float | str) -> Any:
        """The body with these values, and with the nominal ones of the other parameters."""
        return self.build(**keywords_of(self.parameters)(self._values(values)))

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
            values.append(one._between(0) if value is None else one._number(name, value))
        return values

    def _sample(self) -> Body | Scene:
        """Any one of its bodies. Some values within the bounds may be impossible."""
        for attempt in range(200):
            values = []
            for k, (name, one) in enumerate(self.parameters.items()):
                share = (0.5 + attempt * (k + 2) ** 0.618) % 1
                spread = one._has_range and (attempt > 0 or one.value is None)
                values.append(one._between(share) if spread else one._number(name, one.value))
            try:
                return as_studied(self.build(**keywords_of(self.parameters)(values)))
            except Error:
                if attempt == 199:
                    raise
        raise AssertionError

    def _build(self) -> tuple[_native.Design, Body | Scene]:
        keywords, build = keywords_of(self.parameters), self.build
        parameters = [one._build(name) for name, one in self.parameters.items()]
        self._values({}, [name for name, one in self.parameters.items() if one._has_range])
        sample = self._sample()
        of_scenes = isinstance(sample, Scene)

        def built(values: list[float]) -> Any:
            one = as_studied(build(**keywords(values)))
            if isinstance(one, Scene) != of_scenes:
                raise TypeError("build must always return a Scatterer, or always a Cluster or a Scene")
            return one._built

        family = _native.Design.of_scenes if of_scenes else _native.Design.built
        return family(sample.geometry == "sphere", parameters, built), sample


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
