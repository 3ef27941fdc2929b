"""What the responses of one body and of a cluster both read through a `Quantity`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _native, _outputs
from ._quantity import Quantity, Wanted, as_quantity
from ._results import Results


class Readings:
    frequency: float
    _sphere: bool

    def _read(self, wanted: Mapping[str, Quantity]) -> Results:
        raise NotImplementedError

    def read(self, of: Wanted) -> Any:
        """The value of any `Quantity` that it has."""
        return self._read({"of": as_quantity(of, self._sphere)}).of

    @property
    def wavelength(self) -> float:
        return _native.speed_of_light / self.frequency

    @property
    def efficiencies(self) -> Results:
        """The cross sections over the body's shadow, or over the sum of a cluster's."""
        return self._read({name: Quantity(name).efficiency() for name in _outputs.CROSS_SECTIONS})

    @property
    def albedo(self) -> float:
        return float(self.read("albedo"))

    @property
    def blockage_width(self) -> complex:
        return complex(self.read("blockage_width"))
