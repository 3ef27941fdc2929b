"""What `cloak.jax` and `cloak.torch` share: values and Jacobians by name, in NumPy's arrays."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _batch, _inputs, _outputs
from ._derivatives import SHEET_NAMES
from ._errors import Error
from ._inputs import Array
from ._tensor import Tensor

_OPTIONS = (
    "conductor",
    "allow_gain",
    "angles",
    "on_failure",
    "accuracy",
    "convention",
    "threads",
    "progress",
)
_BY_POINT = ("wavelength", "frequency", "host")


class Call:
    """One call of `spheres` or `cylinders`, split into the inputs that have derivatives and the rest.

    Each result depends only on the inputs at its own point. So its Jacobian by an input has the
    points' shape, then the regions if the input has them, and then any angles.
    """

    def __init__(self, sphere: bool, radii: Any, options: Mapping[str, Any]) -> None:
        rest = dict(options)
        materials = [rest.pop(name, None) for name in ("n", "eps", "mu", "wavelength", "frequency")]
        n, eps, mu, wavelength, frequency = materials
        #: In place of the caller's own, by the names of their derivatives.
        self.inputs = _batch.named_inputs(radii, n, eps, mu, wavelength, frequency, rest.pop("host", 1.0))
        self.inputs |= _batch.sheet_inputs(rest.pop("admittance", None), rest.pop("impedance", None))
        self._sphere = sphere
        self._fixed: dict[str, Any] = {}
        if _inputs.is_medium(self.inputs["host"]):
            raise Error("host: give its permittivity, such as water.at(wavelength=w).eps.real")
        for name, tensor in (("eps", eps), ("mu", mu)):
            if sphere and isinstance(tensor, Tensor):
                if tensor.phi is not tensor.z:
                    raise Error(f"{name}: on a sphere, make it with Tensor.uniaxial(r, t)")
                self.inputs[f"{name}_t"] = self.inputs.pop(f"{name}_phi")
                del self.inputs[f"{name}_z"]
        if not sphere:
            tm, te = _inputs.jones(rest.pop("polarization", "TM"))
            wave = {"tm": tm, "te": te, "theta": rest.pop("theta", 90.0)}
            self._fixed = {name: _inputs.numbers(name, value) for name, value in wave.items()}
        if unknown := [name for name in rest if name not in _OPTIONS]:
            raise TypeError(
                f"{unknown[0]} has no place under differentiation; give media as eps=medium.at(...).eps"
            )
        self._convention, self._threads = rest.pop("convention", "engineering"), rest.pop("threads", 0)
        if rest.get("angles") is not None:
            rest["angles"] = _inputs.reals("angles", rest["angles"])
        self._options = rest
        self._angles = np.shape(rest["angles"]) if rest.get("angles") is not None else None
        #: Whether each result is complex.
        self.outputs = dict.fromkeys(_outputs.basics(sphere), False)
        if self._angles is not None:
            self.outputs |= {f"amplitude.{part}": True for part in _outputs.amplitude_parts(sphere)}

    @staticmethod
    def has_regions(name: str) -> bool:
        return name not in _BY_POINT

    def added_axes(self, output: str) -> tuple[int, ...]:
        return (self._angles or ()) if self.outputs[output] else ()

    def full_shapes(self, shapes: Mapping[str, tuple[int, ...]]) -> dict[str, tuple[int, ...]]:
        """What to broadcast each input to, so that it has the shape of its Jacobians."""
        own = {name: shape[:-1] if self.has_regions(name) else shape for name, shape in shapes.items()}
        try:
            points = np.broadcast_shapes(*own.values(), *(one.shape for one in self._fixed.values()))
        except ValueError:
            raise Error(f"the arrays do not broadcast together; without the regions they are {own}") from None
        counts = {name: (shape or (1,))[-1] for name, shape in shapes.items() if self.has_regions(name)}
        # Each of these has a value for a conducting core too.
        whole = {name: (counts.pop(name),) for name in ("radii", *SHEET_NAMES) if name in counts}
        regions = max(counts.values(), default=1)
        if any(one not in (1, regions) for one in counts.values()):
            raise Error(f"the materials differ in their last axis, which runs over the regions: {counts}")
        last = {name: (regions,) for name in counts} | whole
        return {name: points + last.get(name, ()) for name in shapes}

    def run(self, values: Mapping[str, Any], by: Iterable[str]) -> tuple[list[Array], list[list[Array]]]:
        """The results, and for each input in `by` their Jacobians."""
        given = {name: np.asarray(value) for name, value in values.items()} | self._fixed
        for name in ("eps", "mu"):
            if f"{name}_t" in given:
                given[f"{name}_phi"] = given[f"{name}_z"] = given.pop(f"{name}_t")
        by = list(by)
        found = _batch.solve(
            self._sphere, given, self._convention, self._threads, derivatives=by, **self._options
        )
        jacobians = [
            [_without_nan(found.derivatives[name][output]) for output in self.outputs] for name in by
        ]
        return [np.asarray(found[output]) for output in self.outputs], jacobians


def _without_nan(jacobian: Any) -> Array:
    """A failed point has no slope, so that a loss which leaves it out keeps its gradient."""
    return np.where(np.isnan(jacobian), 0, jacobian)
