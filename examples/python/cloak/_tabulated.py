"""Measured materials."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._errors import Error, warn
from ._media import Medium


def table_rows(*columns: _inputs.Array) -> list[tuple[Any, ...]]:
    try:
        return list(zip(*(one.ravel().tolist() for one in np.broadcast_arrays(*columns)), strict=True))
    except ValueError:
        raise Error("a table's columns must be equally long") from None


class Tabulated(Medium):
    """Values that are interpolated between measured rows, and refused outside their range.

    Make one with `index`, `eps_mu`, `read_material` or `parse_material`. It keeps its data, so a
    pickled one needs no file.

    Examples
    --------
    >>> film = cloak.Tabulated.index(wavelength=[400e-9, 600e-9], n=[1.5, 1.7], k=0.01)
    >>> print(f"{film.at(wavelength=500e-9).n:.2f}")
    1.60-0.01j
    """

    def __init__(self, name: str, reader: str, *arguments: Any) -> None:
        self._name, self._reader, self._arguments = name, reader, arguments
        table = self._table()
        vars(self)["_built"] = table.medium()
        #: The range of frequencies, in hertz.
        self.lowest: float = table.lowest()
        self.highest: float = table.highest()
        #: What its file held that is not used.
        self.warnings: list[str] = table.warnings()
        warn(self.warnings)

    @staticmethod
    def index(
        *,
        n: ArrayLike,
        k: ArrayLike = 0.0,
        wavelength: ArrayLike | None = None,
        frequency: ArrayLike | None = None,
        gain: str = "refuse",
    ) -> Tabulated:
        """n and k are linear in wavelength between the rows. k is positive for loss."""
        rows = table_rows(_inputs.hertz(frequency, wavelength), _inputs.reals("n", n), _inputs.reals("k", k))
        return Tabulated("n and k", "index_table", rows, gain)

    @staticmethod
    def eps_mu(
        *,
        eps: ArrayLike,
        mu: ArrayLike = 1.0,
        wavelength: ArrayLike | None = None,
        frequency: ArrayLike | None = None,
        convention: str = "engineering",
        gain: str = "refuse",
    ) -> Tabulated:
        """ε and μ are linear in frequency. `convention` is that of these rows, and not the body's."""
        hertz = _inputs.hertz(frequency, wavelength)
        rows = table_rows(hertz, _inputs.numbers("eps", eps), _inputs.numbers("mu", mu))
        return Tabulated("eps and mu", "eps_mu_table", rows, convention, gain)

    def __repr__(self) -> str:
        return f"<Tabulated {self._name}, from {self.lowest:.6g} to {self.highest:.6g} Hz>"

    def _table(self) -> _native.Table:
        table: _native.Table = getattr(_native, self._reader)(*self._arguments)
        return table

    def _build(self) -> _native.Medium:
        return self._table().medium()


def parse_material(
    text: str | bytes,
    name: str = "the text",
    *,
    unit: str = "",
    columns: str = "",
    loss_sign: str = "automatic",
    gain: str = "refuse",
    select: str = "",
    missing_k: str = "refuse",
) -> Tabulated:
    """Reads a material from the text of a file, in any format that cloak knows.

    The options are those of `file` in a design. What the text holds beside the material is named
    in a `CloakWarning`.

    Examples
    --------
    >>> glass = cloak.parse_material("wavelength (nm), n, k\\n400, 1.47, 0\\n800, 1.45, 0\\n")
    >>> print(f"{glass.at(wavelength=600e-9).n.real:.2f}")
    1.46
    """
    data = text.encode() if isinstance(text, str) else text
    return Tabulated(name, "parse_material", data, name, [unit, columns, loss_sign, gain, select, missing_k])


def read_material(file: str | os.PathLike[str], **options: str) -> Tabulated:
    """Reads a material from a file, such as one of refractiveindex.info. See `parse_material`."""
    path = os.fspath(file)
    return parse_material(_native.read_text(path, False), path, **options)
