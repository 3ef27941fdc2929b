"""The three components of a radially anisotropic permittivity or permeability."""

from __future__ import annotations

from typing import Any, NamedTuple


class Tensor(NamedTuple):
    """The radial, azimuthal and axial components. A sphere needs `phi` and `z` to be equal.

    Each is a number. In `spheres` and `cylinders` it may be an array, and in `Dispersive` a model.

    Examples
    --------
    >>> cloak.Tensor.uniaxial(r=0.2, t=2.0)
    Tensor(r=0.2, phi=2.0, z=2.0)
    """

    r: Any
    phi: Any
    z: Any

    @classmethod
    def uniaxial(cls, r: Any, t: Any) -> Tensor:
        """With one value for both tangential components."""
        return cls(r, t, t)


Tensor.__module__ = "cloak"


def components(value: Any) -> tuple[Any, Any, Any]:
    return value if isinstance(value, Tensor) else (value, value, value)
