"""The exact derivatives of `spheres` and `cylinders`, by the arguments as they were given."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._errors import Error
from ._inputs import Array
from ._outputs import Table, amplitude_parts, basics
from ._quantity import Axes

_AXES = ("r", "phi", "z", "t")
_COMPONENTS = tuple(f"{tensor}_{axis}" for tensor in ("eps", "mu") for axis in _AXES)
SHEET_NAMES = tuple(kind + axis for kind in ("admittance", "impedance") for axis in ("", "_phi", "_z"))
NAMES = ("radii", "n", "eps", "mu", *_COMPONENTS, *SHEET_NAMES, "wavelength", "frequency", "host")
#: The library's variable from which each of the others follows.
_SOURCE = {"radii": "radius", "n": "eps", "wavelength": "frequency"}


def along(derivative: Any, change: Any, is_complex: bool) -> Any:
    """The change in a result. A real one's derivative is d/dRe + 1j d/dIm; a complex one is analytic."""
    return derivative * change if is_complex else (derivative.conj() * change).real


class Derivatives:
    """Has the arrays that the extension fills, and then applies the chain rule to them."""

    def __init__(
        self,
        names: str | Iterable[str],
        sphere: bool,
        problems: _native.Problems,
        given: Mapping[str, Array],
        angles: Axes | None,
        is_dispersive: bool,
    ) -> None:
        if not isinstance(names, Iterable):
            raise Error("derivatives: name the arguments to differentiate by, such as ['radii', 'n']")
        self._names = [names] if isinstance(names, str) else list(dict.fromkeys(names))
        self._sphere, self._problems, self._given, self._angles = sphere, problems, given, angles or ()
        self._outputs = dict.fromkeys(basics(sphere), False)
        if angles is not None:
            self._outputs |= {f"amplitude.{part}": True for part in amplitude_parts(sphere)}
        sources = []
        for name in self._names:
            if name not in NAMES:
                raise Error(f"derivatives: {name!r} is not one of {', '.join(NAMES)}")
            if name in ("wavelength", "frequency") and is_dispersive:
                raise Error(
                    f"derivatives: that by {name} would leave out the dispersion of the media; give their "
                    "values as eps, and add that term yourself from the derivative by eps"
                )
            if name == "n" and "n" not in given:
                raise Error("derivatives: n was not given; ask for eps")
            scaled = [*self._permittivity(), *self._sheets(), "frequency"]
            sources += scaled if name == "host" else [_SOURCE.get(name, name)]
        self._arrays = {
            source: {output: self._empty(source, is_complex) for output, is_complex in self._outputs.items()}
            for source in dict.fromkeys(sources)
        }

    def wanted(self) -> list[tuple[str, list[Array]]]:
        return [(source, list(arrays.values())) for source, arrays in self._arrays.items()]

    def table(self) -> Table:
        table: Table = {}
        for name in self._names:
            for output, is_complex in self._outputs.items():
                array = self._by(name, output, is_complex)
                regions = self._regions(_SOURCE.get(name, "frequency" if name == "host" else name))
                table[f"derivatives.{name}.{output}"] = array, regions + (self._angles if is_complex else ())
        return table

    def _regions(self, source: str) -> Axes:
        skipped = 0 if source == "radius" or source in SHEET_NAMES else self._problems.first_material
        return () if source == "frequency" else (("region", self._problems.regions - skipped),)

    def _empty(self, source: str, is_complex: bool) -> Array:
        axes = self._regions(source) + (self._angles if is_complex else ())
        kind = complex if is_complex or source not in ("radius", "frequency") else float
        return np.empty((*self._problems.shape, *(size for _, size in axes)), kind)

    def _permittivity(self) -> dict[str, Any]:
        """The variables that together scale every permittivity, each with the name of its values."""
        if "eps_r" not in self._given:
            return {"eps": "eps"}
        if self._sphere:
            return {"eps_r": "eps_r", "eps_t": "eps_phi"}
        return {name: name for name in ("eps_r", "eps_phi", "eps_z")}

    def _sheets(self) -> list[str]:
        return [name for name in SHEET_NAMES if name in self._given]

    def _by(self, name: str, output: str, is_complex: bool) -> Array:
        def spread(value: Any) -> Any:
            return np.asarray(value)[(..., *[None] * (len(self._angles) * is_complex))]

        given = self._given  # A conducting core may have NaN for its material.
        if name == "n":
            twice = spread(2 * np.nan_to_num(given["n"]))
            return np.asarray(self._arrays["eps"][output] * (twice if is_complex else twice.conj()))
        if name not in ("wavelength", "host"):
            return self._arrays[_SOURCE.get(name, name)][output]
        light = _native.speed_of_light
        frequency = given["frequency"] if "frequency" in given else light / given["wavelength"]
        by_frequency = self._arrays["frequency"][output]
        if name == "wavelength":
            return np.asarray(by_frequency * spread(-(frequency**2) / light))
        # Nothing changes if every permittivity grows by a factor, and the frequency falls by its root.
        total = by_frequency * spread(frequency / 2)
        for source, values in self._permittivity().items():
            eps = given["n"] ** 2 if "n" in given else given.get(values, 1.0)
            change = along(self._arrays[source][output], spread(np.nan_to_num(eps)), is_complex)
            total = total - change.sum(axis=len(self._problems.shape))
        for name in self._sheets():  # Each admittance must grow by that root too.
            value = np.where(np.isfinite(given[name]), given[name], 0)
            change = along(self._arrays[name][output], spread(value), is_complex)
            total = total + change.sum(axis=len(self._problems.shape)) * (
                0.5 if name.startswith("impedance") else -0.5
            )
        return np.asarray(total / spread(given["host"]))
