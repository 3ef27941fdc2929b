"""The three components of a radially anisotropic permittivity or permeability."""

from __future__ import annotations

from typing import Any


class Tensor:
    """The radial, azimuthal and axial components. A sphere needs `phi` and `z` to be equal.

    Each is a number. In `spheres` and `cylinders` it may be an array, and in `Dispersive` a model.

    Examples
    --------
    >>> cloak.Tensor.uniaxial(r=0.2, t=2.0)
    Tensor(r=0.2, phi=2.0, z=2.0)
    """

    __module__ = "cloak"

    def __init__(self, r: Any, phi: Any, z: Any) -> None:
        self.r, self.phi, self.z = r, phi, z

    def __repr__(self) -> str:
        return f"Tensor(r={self.r!r}, phi={self.phi!r}, z={self.z!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tensor) and components(self) == components(other)

    def __hash__(self) -> int:
        return hash(components(self))

    @classmethod
    def uniaxial(cls, r: Any, t: Any) -> Tensor:
        """With one value for both tangential components."""
        return cls(r, t, t)


def components(value: Any) -> tuple[Any, Any, Any]:
    return (value.r, value.phi, value.z) if isinstance(value, Tensor) else (value, value, value)
