"""Turns what people pass into the plain numbers that the extension reads."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import Error

Array: TypeAlias = NDArray[Any]
#: "TM", "TE", or a Jones vector as the pair (tm, te).
Polarization: TypeAlias = "str | tuple[Any, Any]"
Wave: TypeAlias = tuple[complex, complex, float]

_REAL, _COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)


def numbers(name: str, value: Any) -> Array:
    """An array of float64 or complex128. One that is so already is not copied."""
    if type(value) is not np.ndarray:
        if type(value) is float or type(value) is complex:
            return np.array(value)
        if hasattr(value, "to") and (hasattr(value, "unit") or hasattr(value, "units")):
            raise Error(f"{name}: it has a unit; give plain numbers, in metres, hertz and degrees")
        if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
            raise Error(f"{name}: some values are masked; fill them, or leave those points out")
        try:
            value = np.asarray(value)
        except ValueError as problem:
            raise Error(f"{name}: it is no array of numbers ({problem})") from None
        except (TypeError, RuntimeError) as problem:
            raise Error(
                f"{name}: it has no plain numbers. For a traced value use cloak.jax or cloak.torch, whose "
                "angles, theta and polarization must be NumPy's or Python's numbers"
            ) from problem
    array: Array = value
    if array.dtype is not _REAL and array.dtype is not _COMPLEX:
        if array.dtype.kind not in "iufc":
            advice = "; media go under materials" if name in ("n", "eps") and array.dtype.kind == "O" else ""
            raise Error(f"{name}: it must hold numbers in SI units, but is {array.tolist()!r:.60}{advice}")
        array = array.astype(_COMPLEX if array.dtype.kind == "c" else _REAL, copy=False)
    flags = array.flags
    if not flags.aligned or not (flags.c_contiguous or all(s % array.itemsize == 0 for s in array.strides)):
        array = array.copy()
    return array


def reals(name: str, value: Any) -> Array:
    array = numbers(name, value)
    if array.dtype.kind == "c":
        raise Error(f"{name}: it must be real")
    return array


def real(name: str, value: Any) -> float:
    if isinstance(value, float):
        return value
    array = reals(name, value)
    if array.ndim:
        raise Error(f"{name}: it must be one number here; for arrays use sweep, spheres or cylinders")
    return float(array)


def number(name: str, value: Any) -> complex:
    if isinstance(value, (float, complex)):
        return value
    array = numbers(name, value)
    if array.ndim:
        raise Error(f"{name}: it must be one number here; for arrays use sweep, spheres or cylinders")
    return complex(array)


def maybe_real(name: str, value: Any) -> float | None:
    return None if value is None else real(name, value)


def words(**given: Any) -> None:
    for name, value in given.items():
        if not isinstance(value, str):
            raise Error(f"{name}: it must be a word, but is {value!r:.60}")


def expect(name: str, value: Any, kind: type) -> None:
    """None passes too."""
    if value is not None and not isinstance(value, kind):
        raise Error(f"{name}: it must be a cloak.{kind.__name__}, but is {value!r:.60}")


def check_index(n: Array) -> None:
    """Only its square reaches the solver."""
    if n.size and np.fmin.reduce(n.real, axis=None) < 0:
        raise Error("n: its real part is negative; for such a material, give a negative eps and mu")


def count(name: str, value: Any, least: int = 0, most: int = 2**31 - 1) -> int:
    """A whole number, which may be written as 1e6."""
    try:
        whole = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        whole = least - 1
    if isinstance(value, bool) or not least <= whole <= most:
        raise Error(f"{name}: it must be a whole number from {least} to {most}, but is {value!r}")
    return whole


def maybe_count(name: str, value: Any) -> int | None:
    return None if value is None else count(name, value, 1, 2**62)


def is_medium(value: Any) -> bool:
    """Whether it is an object, and not numbers."""
    return not (
        isinstance(value, (float, int, complex, list, str))
        or type(value) is tuple
        or hasattr(value, "__array__")
    )


def points(value: ArrayLike) -> Array:
    """Cartesian points along the last axis. Two coordinates stand for z = 0."""
    array = reals("points", value)
    if array.ndim == 0 or array.shape[-1] not in (2, 3):
        raise Error(f"points: the last axis must hold x, y and z, but the shape is {array.shape}")
    if array.shape[-1] == 2:
        array = np.concatenate([array, np.zeros_like(array[..., :1])], axis=-1)
    return np.ascontiguousarray(array)


def spectral(frequency: Any, wavelength: Any) -> tuple[str, Any]:
    """The name and the value of the one that was given."""
    if (frequency is None) == (wavelength is None):
        raise Error("give either a frequency, in hertz, or a wavelength, in metres in vacuum")
    return ("frequency", frequency) if wavelength is None else ("wavelength", wavelength)


def hertz(frequency: Any, wavelength: Any) -> Array:
    name, value = spectral(frequency, wavelength)
    array = reals(name, value)
    if not np.all((array > 0) & (array < np.inf)):
        raise Error(f"{name}: it must be positive and finite")
    return np.array(array if name == "frequency" else _native.speed_of_light / array, order="C")


def one_frequency(frequency: Any, wavelength: Any) -> float:
    name, value = spectral(frequency, wavelength)
    one = real(name, value)
    if not 0 < one < np.inf:
        raise Error(f"{name}: it must be positive and finite")
    return one if name == "frequency" else _native.speed_of_light / one


def jones(polarization: Any) -> tuple[Any, Any]:
    if polarization is None:
        return 1.0, 0.0
    if isinstance(polarization, str) and polarization.upper() in ("TM", "TE"):
        return (1.0, 0.0) if polarization.upper() == "TM" else (0.0, 1.0)
    if isinstance(polarization, tuple) and len(polarization) == 2 and not isinstance(polarization[0], str):
        return polarization
    raise Error(f"polarization: it must be 'TM', 'TE' or a tuple (tm, te), but is {polarization!r:.60}")


def wave(sphere: bool, polarization: Any, theta: Any) -> Wave:
    if sphere and (polarization is not None or theta is not None):
        raise Error("a sphere's wave has no polarization or theta: it runs along z, with E along x")
    tm, te = jones(polarization)
    return (
        number("polarization", tm),
        number("polarization", te),
        real("theta", 90.0 if theta is None else theta),
    )


def is_several(polarization: Any) -> bool:
    """Whether it lists polarisations. A tuple of two numbers is one Jones vector."""
    if isinstance(polarization, tuple):
        return any(isinstance(part, (str, tuple)) for part in polarization)
    return isinstance(polarization, list)


def waves(sphere: bool, polarization: Any, theta: Any) -> list[Wave]:
    """Every polarisation at every angle."""
    kinds: Sequence[Any] = polarization if is_several(polarization) else [polarization]
    angles = [None] if theta is None else reals("theta", theta).ravel().tolist()
    if not kinds or not angles:
        raise Error("polarization and theta need at least one value each")
    return [wave(sphere, kind, angle) for kind in kinds for angle in angles]
