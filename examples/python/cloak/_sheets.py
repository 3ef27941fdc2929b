"""What lies on an interface. Numbers are in ohms, siemens, henries and farads per square."""

from __future__ import annotations

import os
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._described import Described
from ._errors import Error
from ._media import Medium, as_host
from ._results import Results
from ._tabulated import table_rows


class Sheet(Described):
    """The base of the sheets. One carries the current Y E, so the tangential H jumps across it.

    For a sheet of your own, give any object with a method `at(frequency)`. It gets one frequency
    in hertz, and returns an `Impedance` or an `Admittance`, in the signs of the body's convention.

    Examples
    --------
    A Salisbury screen, a quarter of a wavelength above a conductor:

    >>> screen = (0.3075, cloak.Isotropic(1), cloak.Impedance(377))
    >>> response = cloak.Scatterer("cylinder", (0.3, "pec"), [screen]).solve(10e9)
    >>> response.backscatter < 1e-3 * response.bare.backscatter
    True
    """

    def at(
        self,
        frequency: ArrayLike | None = None,
        *,
        wavelength: ArrayLike | None = None,
        inside: Any = 1.0,
        outside: Any = 1.0,
        convention: str = "engineering",
    ) -> Results:
        """Its `impedance` and `admittance`, with the shape of the frequencies. Each is a `SheetAxes`
        if its axes differ. A grid lies between the thick media, or permittivities, `inside` and `outside`.

        >>> print(f"{cloak.PatchGrid(3e-3, gap=0.2e-3).at(10e9, inside=3.66).impedance.imag:.1f}")
        -178.9
        """
        _inputs.words(convention=convention)
        hertz = _inputs.hertz(frequency, wavelength)
        siemens = np.empty((*hertz.shape, 2), complex)
        self._built.evaluate(hertz, as_host(inside), as_host(outside), convention, siemens)
        return Results(values_of(siemens))


@dataclass(frozen=True)
class SheetAxes(Sheet):
    """A cylinder's sheet with a model of its own along each axis. One left out has no sheet.

    In `cylinders`, and among results, each axis is an array.
    """

    phi: Any = None
    z: Any = None

    def _build(self) -> _native.Sheet:
        return _native.sheet_axes(as_sheet(self.phi, "phi"), as_sheet(self.z, "z"))


def values_of(siemens: _inputs.Array) -> dict[str, Any]:
    """From an array with the admittances along φ and z on its last axis."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ohms = np.where(siemens == 0, np.inf, np.where(np.isinf(siemens), 0, 1 / siemens))
    alike = np.array_equal(siemens[..., 0], siemens[..., 1])
    return {
        name: both[..., 0][()] if alike else SheetAxes(both[..., 0][()], both[..., 1][()])
        for name, both in (("admittance", siemens), ("impedance", ohms))
    }


@dataclass(frozen=True)
class _Constant(Sheet):
    value: complex | None = None
    _: KW_ONLY
    phi: complex | None = None
    z: complex | None = None

    def _build(self) -> _native.Sheet:
        name = type(self).__name__
        if (self.value is None) == (self.phi is None and self.z is None):
            raise Error(f"{name}: give one value, or else phi, z or both")
        axes = (self.phi, self.z) if self.value is None else (self.value, self.value)
        phi, z = (None if one is None else _inputs.number(name, one) for one in axes)
        return _native.constant_sheet(isinstance(self, Impedance), phi, z)


class Impedance(_Constant):
    """A constant in ohms, or one for each of a cylinder's axes `phi` and `z`.

    0 is an ideal conductor, and an axis that is left out has no sheet. So `Impedance(z=0)` is an
    ideal grid of strips along the axis.
    """


class Admittance(_Constant):
    """A constant in siemens, or one for each of a cylinder's axes `phi` and `z`."""


@dataclass(frozen=True, kw_only=True)
class _Circuit(Sheet):
    resistance: float | None = None
    inductance: float | None = None
    capacitance: float | None = None

    def _build(self) -> _native.Sheet:
        names = ("resistance", "inductance", "capacitance")
        r, inductance, c = (_inputs.maybe_real(name, getattr(self, name)) for name in names)
        if r is inductance is c is None:
            raise Error(f"{type(self).__name__}: give it a resistance, an inductance or a capacitance")
        return _native.circuit_sheet(isinstance(self, SeriesRlc), r, inductance, c)


class SeriesRlc(_Circuit):
    """Z = R + j omega L + 1 / (j omega C). A part that is left out is a plain wire."""


class ParallelRlc(_Circuit):
    """Y = 1 / R + 1 / (j omega L) + j omega C. A part that is left out is an open branch."""


@dataclass(frozen=True)
class _Grid(Sheet):
    period: float
    _: KW_ONLY
    gap: float | None = None
    width: float | None = None
    _kind: ClassVar[str]

    def _build(self) -> _native.Sheet:
        along = getattr(self, "along", "z")
        _inputs.words(along=along)
        gap, width = _inputs.maybe_real("gap", self.gap), _inputs.maybe_real("width", self.width)
        return _native.grid_sheet(self._kind, _inputs.real("period", self.period), gap, width, along)


@dataclass(frozen=True)
class StripGrid(_Grid):
    """Metal strips `along` a cylinder's "z" or "phi": inductive along them, and capacitive across.

    Like the other grids, it takes the `gap` or the `width` of the metal, which add up to the period.
    The formulas are those of Luukkonen et al., "Simple and accurate analytical model of planar grids
    and high-impedance surfaces comprising metal strips or patches", with the layers on both sides.
    A grid that is too coarse for them gives a `CloakWarning`.
    """

    along: str = field(default="z", kw_only=True)
    _kind = "strip"


class MeshGrid(_Grid):
    """A square mesh of metal strips, which is inductive. See `StripGrid`."""

    _kind = "mesh"


class PatchGrid(_Grid):
    """Square metal patches, which are capacitive. See `StripGrid`."""

    _kind = "patch"


@dataclass(frozen=True)
class Graphene(Sheet):
    """One layer by the Kubo formula, as in Hanson, "Dyadic Green's functions and guided surface waves
    for a surface conductivity model of graphene".

    `chemical_potential` is in hertz, as `electronvolts` gives it, `tau` is the relaxation time in
    seconds, and `temperature` is in kelvin.

    Examples
    --------
    Visible light meets the universal conductance, of 60.85 microsiemens:

    >>> layer = cloak.Graphene(cloak.electronvolts(0.1), tau=1e-12)
    >>> print(f"{1e6 * layer.at(wavelength=500e-9).admittance.real:.2f}")
    60.85
    """

    chemical_potential: float
    tau: float
    temperature: float = 300.0

    def _build(self) -> _native.Sheet:
        potential = _inputs.real("chemical_potential", self.chemical_potential)
        if 0 < abs(potential) < 100:
            raise Error(f"chemical_potential: it is in hertz; write cloak.electronvolts({potential})")
        return _native.graphene(
            potential, _inputs.real("tau", self.tau), _inputs.real("temperature", self.temperature)
        )


class TabulatedSheet(Sheet):
    """A sheet that is linear in frequency between some rows, and refused outside their range.

    Make one with `impedance` or `admittance`. Each takes arrays, or the name of a file whose rows
    have a frequency and a complex value or its two parts. `unit` is that of the file's first column,
    if its header does not name it. `convention` is that of the rows, and not the body's.

    Examples
    --------
    >>> sheet = cloak.TabulatedSheet.impedance([50 + 100j, 70 + 140j], frequency=[8e9, 12e9])
    >>> print(f"{sheet.at(10e9).impedance:.0f}")
    60+120j
    """

    def __init__(self, in_ohms: bool, rows: list[tuple[Any, ...]], convention: str) -> None:
        _inputs.words(convention=convention)
        self._arguments = in_ohms, rows, convention
        vars(self)["_built"] = self._build()
        #: The range of frequencies, in hertz.
        self.lowest: float = min(row[0] for row in rows)
        self.highest: float = max(row[0] for row in rows)

    @staticmethod
    def impedance(values: Any, *, convention: str = "engineering", **where: Any) -> TabulatedSheet:
        """In ohms, at each `frequency` or `wavelength`, or from a file."""
        return TabulatedSheet(True, _sheet_rows(True, values, **where), convention)

    @staticmethod
    def admittance(values: Any, *, convention: str = "engineering", **where: Any) -> TabulatedSheet:
        """The same in siemens."""
        return TabulatedSheet(False, _sheet_rows(False, values, **where), convention)

    def __repr__(self) -> str:
        return f"<TabulatedSheet from {self.lowest:.6g} to {self.highest:.6g} Hz>"

    def _build(self) -> _native.Sheet:
        return _native.table_sheet(*self._arguments)


def _sheet_rows(
    in_ohms: bool, values: Any, frequency: Any = None, wavelength: Any = None, unit: str = ""
) -> list[Any]:
    if not isinstance(values, (str, os.PathLike)):
        if unit:
            raise Error("unit: it is for a file; arrays are in hertz or in metres")
        return table_rows(_inputs.hertz(frequency, wavelength), _inputs.numbers("values", values))
    if frequency is not None or wavelength is not None:
        raise Error("a file has its own frequencies, in its first column")
    path = os.fspath(values)
    return _native.parse_sheet_table(_native.read_text(path, False), path, unit, in_ohms)


def as_sheet(value: Any, name: str) -> _native.Sheet | None:
    if value is None:
        return None
    if isinstance(value, Sheet):
        built: _native.Sheet = value._built
        return built
    if callable(getattr(value, "at", None)) and _inputs.is_medium(value) and not isinstance(value, Medium):

        def at(frequency: float) -> Any:
            found = value.at(frequency)
            if not isinstance(found, Sheet):
                raise TypeError(f"{name}: its sheet's at() must return a cloak.Impedance, not {found!r:.60}")
            return found._built

        return _native.own_sheet(at)
    # A bare number could be in ohms or in siemens.
    raise Error(f"{name}: {value!r:.60} is no sheet; give one such as cloak.Impedance(377)")
