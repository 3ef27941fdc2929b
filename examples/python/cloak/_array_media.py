"""The `materials` and the `host` of `spheres` and `cylinders`, as arrays over their frequencies."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _native
from ._errors import Error
from ._inputs import Array
from ._media import Isotropic, LossTangent, Material, Uniaxial, as_medium

_CHUNK = 16_384


class ArrayMedia:
    """A medium that refuses a frequency is NaN there, so that only those points fail."""

    def __init__(
        self,
        materials: Any,
        host: Any,
        spectral: Array,
        is_wavelength: bool,
        convention: str,
        ignore_loss: bool,
    ) -> None:
        listed = isinstance(materials, Sequence) and not isinstance(materials, (str, Material))
        media = list(materials) if listed else [] if materials is None else [materials]
        #: If the list begins with one, which then has no arrays.
        self.conductor = None
        if media and isinstance(media[0], str) and media[0].lower() in ("pec", "pmc"):
            self.conductor = media.pop(0)
        constants = (Isotropic, Uniaxial, LossTangent, Material, type(None))
        self.is_dispersive = not all(isinstance(one, constants) for one in (*media, host))
        self._media = [as_medium(one, "materials") for one in media]
        self._host = None if host is None else as_medium(host, "host")
        self._spectral, self._is_wavelength = spectral, is_wavelength
        self._convention, self._ignore_loss = convention, ignore_loss

    def arrays(self) -> dict[str, Array]:
        """Named as the arguments that they stand for. What is 1 or isotropic everywhere takes no memory."""
        found: dict[str, Array] = {}
        if self._media:
            six = self._tabulate(6, complex, [self._evaluator(one) for one in self._media])
            for name, (r, phi, z) in (("eps", six[:3]), ("mu", six[3:])):
                found |= {name: r} if r is phi is z else {f"{name}_r": r, f"{name}_phi": phi, f"{name}_z": z}
        if self._host is not None:
            eps, mu = self._tabulate(2, float, [self._evaluator(None)])
            found |= {"host": eps[..., 0], "host_mu": mu[..., 0]}
        return found

    def explain(self, error: Error, point: int, shape: tuple[int, ...], first_region: int) -> Error:
        """The reason of the medium that refused this point, if one did."""
        hertz = self._hertz(np.atleast_1d(np.broadcast_to(self._spectral, shape).flat[point]))
        for region, medium in [*enumerate(self._media, first_region), *[(None, None)] * bool(self._host)]:
            try:
                self._evaluator(medium)(hertz, np.empty(2) if medium is None else np.empty(6, complex), True)
            except Error as own:
                name = "" if region is None else f"layer {region}: " if region else "core: "
                return Error(name + str(own), own.cause, region)
        return error

    def _hertz(self, values: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.ascontiguousarray(_native.speed_of_light / values if self._is_wavelength else values)

    def _evaluator(self, medium: _native.Medium | None) -> Callable[[Array, Array, bool], None]:
        """None stands for the host."""
        if medium is not None:
            return lambda hertz, out, strict: medium.evaluate(hertz, self._convention, out, strict)
        host, signs = self._host, self._convention
        assert host is not None
        return lambda hertz, out, strict: _native.host_at(host, hertz, signs, self._ignore_loss, out, strict)

    def _tabulate(self, width: int, kind: type, evaluators: list[Callable[..., None]]) -> list[Array]:
        """An array for each of `width` values, with a last axis for the evaluators."""
        size, count = self._spectral.size, len(evaluators)
        one: Array = np.ones(count, kind)
        # Each value follows another one, or 1, until it first differs from that.
        leaders = [None, 0, 0, None, 3, 3] if width == 6 else [None, None]
        own: dict[int, Array] = {}

        def column(k: int | None) -> Array:
            return one if k is None else own[k] if k in own else column(leaders[k])

        for first in range(0, size, _CHUNK):
            hertz = self._hertz(self._spectral.flat[first : first + _CHUNK])
            values: Array = np.empty((count, hertz.size, width), kind)
            for evaluate, out in zip(evaluators, values, strict=True):
                evaluate(hertz, out, False)
            for k, (leader, part) in enumerate(zip(leaders, values.T, strict=True)):
                followed = 1 if leader is None else values.T[leader]
                if k not in own and not np.all((part == followed) | (np.isnan(part) & np.isnan(followed))):
                    own[k] = np.broadcast_to(column(leader), (size, count)).copy()
                if k in own:
                    own[k][first : first + _CHUNK] = part
        own.update({k: array.reshape(*self._spectral.shape, count) for k, array in own.items()})
        return [column(k) for k in range(width)]
