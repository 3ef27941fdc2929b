"""What a call is asked to give, and the arrays for it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _inputs
from ._errors import Error
from ._inputs import Array
from ._quantity import Axes, Quantity, as_quantity

#: Each result by its dotted name, with the axes that it has after those of the points.
Table: TypeAlias = dict[str, tuple[Array, Axes]]

CROSS_SECTIONS = ("scattering", "extinction", "absorption", "backscatter")
FIELDS = ("E", "eta0_H", "poynting")


def basics(sphere: bool) -> tuple[str, ...]:
    """The results that cost nothing more, and that have derivatives."""
    return (*CROSS_SECTIONS, "asymmetry") if sphere else CROSS_SECTIONS


def amplitude_parts(sphere: bool) -> tuple[str, str]:
    return ("s1", "s2") if sphere else ("co", "cross")


def at_angles(sphere: bool, angles: Any) -> dict[str, Quantity]:
    parts = ("e_plane", "h_plane") if sphere else ("co", "cross")
    wanted = {f"bistatic.{part}": Quantity.bistatic(angles, part) for part in parts}
    wanted |= {f"amplitude.{part}": Quantity.amplitude(angles, part) for part in amplitude_parts(sphere)}
    if sphere:
        wanted |= {f"mueller.{part}": Quantity.mueller(angles, part) for part in ("s11", "s12", "s33", "s34")}
    return wanted


def source_patterns(sphere: bool, angles: Any) -> dict[str, Quantity]:
    cuts = {".xz": 0, ".yz": 90} if sphere else {"": 0}
    makers = {"pattern": Quantity.pattern, "directivity": Quantity.directivity}
    return {name + cut: make(angles, turn) for name, make in makers.items() for cut, turn in cuts.items()}


def requested(
    sphere: bool,
    regions: int,
    angles: Any = None,
    coefficients: int | None = None,
    multipoles: int | None = None,
    legendre: int | None = None,
    layer_absorption: bool = False,
    of: Any = None,
) -> dict[str, Quantity]:
    """The keywords are those of a design file's `output` block."""
    wanted = {} if angles is None else at_angles(sphere, angles)
    if coefficients is not None:
        for part in ("a", "b") if sphere else ("co", "cross"):
            wanted[f"coefficients.{part}"] = Quantity.coefficients(part, coefficients)
    if multipoles is not None:
        for kind in ("electric", "magnetic") if sphere else ("both",):
            for share in ("scattering", "extinction"):
                name = f"multipoles.{kind}.{share}" if sphere else f"multipoles.{share}"
                wanted[name] = Quantity.multipoles(int(sphere), multipoles, share, kind)
    if legendre is not None:
        wanted["legendre"] = Quantity.legendre(legendre)
    if layer_absorption:
        wanted["layer_absorption"] = Quantity.layer_absorption(0, regions - 1)
    if isinstance(of, Mapping):
        for name, one in of.items():
            if not (isinstance(name, str) and name.isidentifier()):
                raise Error(f"of: each key must be a plain name, but one is {name!r}")
            wanted[f"of.{name}"] = as_quantity(one, sphere)
    elif of is not None:
        wanted["of"] = as_quantity(of, sphere)
    return wanted


def table_for(wanted: Mapping[str, Quantity], shape: tuple[int, ...]) -> Table:
    return {
        name: (np.empty(shape + one.shape, complex if one._native.is_complex() else float), one._axes)
        for name, one in wanted.items()
    }


def field_arrays(shape: tuple[int, ...]) -> list[Array]:
    return [np.empty((*shape, 3), kind) for kind in (complex, complex, float)]


def coordinates(
    sphere: bool, angles: Any, coefficients: int | None, multipoles: int | None
) -> dict[str, Any]:
    """The values along the axes that `requested` adds."""
    found: dict[str, Any] = {"component": ["x", "y", "z"]}
    if angles is not None and np.ndim(angles) == 1:
        found["angle"] = _inputs.reals("angles", angles)
    if coefficients is not None:
        found["order"] = np.arange(1 if sphere else -int(coefficients), int(coefficients) + 1)
    if multipoles is not None:
        found["multipole"] = np.arange(int(sphere), int(multipoles) + 1)
    return found


def plain(table: Table) -> dict[str, Any]:
    """A single point gives numbers, and not arrays without axes."""
    return {name: array if array.ndim else array.item() for name, (array, _) in table.items()}


def located(listed: list[tuple[int, Error]], shape: tuple[int, ...]) -> list[Error]:
    """Gives each failure the index of its point."""
    errors = []
    for point, error in listed:
        index = tuple(int(k) for k in np.unravel_index(point, shape)) if shape else None
        where = f"at index {list(index)}: " if index else ""
        errors.append(Error(where + str(error), error.cause, error.region, index))
    return errors


def keeps_going(on_failure: str) -> bool:
    if on_failure not in ("raise", "nan"):
        raise Error(f"on_failure: it must be 'raise' or 'nan', but is {on_failure!r}")
    return on_failure == "nan"
