"""Models of one component of ε or μ against frequency. Frequencies are in hertz, and not angular."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Any

from . import _inputs, _native
from ._errors import Error


def electronvolts(energy: float) -> float:
    """The frequency in hertz of a photon with this energy.

    >>> print(f"{cloak.electronvolts(1):.5g}")
    2.418e+14
    """
    return _native.electronvolts(1.0) * energy


@dataclass(frozen=True)
class Lorentz:
    """1 - (zero**2 - pole**2) / (f**2 - pole**2 - j gamma f)"""

    pole: float
    zero: float
    gamma: float = 0.0

    @staticmethod
    def fit(value: float, frequency: float, ratio: float = 1.02, loss: float = 0.0) -> Lorentz:
        """The resonator with zero = ratio * pole and gamma = loss * pole that, were it lossless,
        would have this value at this frequency."""
        return Lorentz(*_native.fit_lorentz(value, frequency, ratio, loss))


@dataclass(frozen=True)
class Drude:
    """eps_inf * (1 - zero**2 / (f**2 - j gamma f))"""

    zero: float
    gamma: float = 0.0
    eps_inf: float = 1.0

    @staticmethod
    def fit(value: float, frequency: float, eps_inf: float = 1.0, loss: float = 0.0) -> Drude:
        """The plasma with gamma = loss * zero that, were it lossless, would have this value there."""
        return Drude(*_native.fit_drude(value, frequency, eps_inf, loss))


@dataclass(frozen=True)
class Conductivity:
    """1 - j sigma / (omega eps0)"""

    siemens_per_metre: float


@dataclass(frozen=True, kw_only=True)
class Debye:
    """eps_inf + (eps_static - eps_inf) / (1 + (j omega tau)**(1 - alpha)), with `tau` in seconds.
    It is the Cole-Cole model if alpha > 0."""

    eps_static: float
    eps_inf: float = 1.0
    tau: float
    alpha: float = 0.0


@dataclass(frozen=True)
class Sum:
    """A background plus each term, less that term's own value at infinite frequency."""

    background: float = 1.0
    terms: Sequence[Lorentz | Drude | Conductivity | Debye] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "terms", tuple(self.terms))


MODELS = (Lorentz, Drude, Conductivity, Debye)


def _term(model: Any) -> tuple[str, list[float]]:
    for kind in MODELS:
        if isinstance(model, kind):
            return kind.__name__.lower(), [_inputs.real(kind.__name__, one) for one in astuple(model)]
    raise Error(f"terms: each must be a Lorentz, Drude, Conductivity or Debye, but one is {model!r:.60}")


def component(name: str, value: Any) -> tuple[complex, list[tuple[str, list[float]]], bool]:
    """A constant or a model, as the extension reads it."""
    if isinstance(value, Sum):
        return _inputs.real("background", value.background), [_term(one) for one in value.terms], True
    if isinstance(value, MODELS):
        return 0, [_term(value)], False
    return _inputs.number(name, value), [], False
