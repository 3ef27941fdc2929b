"""The work behind `spheres` and `cylinders`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _inputs, _labels, _native, _outputs
from ._derivatives import SHEET_NAMES, Derivatives
from ._errors import Error, warn
from ._inputs import Array
from ._outputs import Table
from ._quantity import Quantity, axes_of
from ._results import Results
from ._tensor import Tensor, components
from ._work import Progress, Work

_TENSORS = {name: tuple(f"{name}_{axis}" for axis in ("r", "phi", "z")) for name in ("eps", "mu")}
_MATERIALS = ("n", "eps", "mu", *_TENSORS["eps"], *_TENSORS["mu"])
_BY_REGION = ("radii", *_MATERIALS, *SHEET_NAMES)


class Scattering(Results):
    """What `spheres` and `cylinders` give. Besides the listed results it has `efficiencies`,
    `albedo`, `wavelength` and `frequency`, and for spheres `radiation_pressure`."""

    __module__ = "cloak"

    if TYPE_CHECKING:
        scattering: Any
        extinction: Any
        absorption: Any
        backscatter: Any
        asymmetry: Any

    @property
    def efficiencies(self) -> Results:
        """The four cross sections over the area of the outer disc, or over the outer diameter."""
        radius = self._radius
        if "_radius_sum" in vars(self) and not np.array_equal(radius.sum(), self._radius_sum, equal_nan=True):
            raise Error("efficiencies: the array of radii has been changed since this was solved")
        shadow = np.pi * radius**2 if "asymmetry" in vars(self) else 2 * radius
        return Results({name: self[name] / shadow for name in _outputs.CROSS_SECTIONS})

    @property
    def wavelength(self) -> Any:
        """As it was given, and so not broadcast. A large one is the caller's own array."""
        return self._wavelength if "_wavelength" in vars(self) else _native.speed_of_light / self._frequency

    @property
    def frequency(self) -> Any:
        return self._frequency if "_frequency" in vars(self) else _native.speed_of_light / self._wavelength

    @property
    def albedo(self) -> Any:
        return self.scattering / self.extinction

    @property
    def radiation_pressure(self) -> Any:
        return self.extinction - self.asymmetry * self.scattering


def named_inputs(
    radii: Any, n: Any, eps: Any, mu: Any, wavelength: Any, frequency: Any, host: Any
) -> dict[str, Any]:
    """The arrays that were given, with a tensor's components each under a name of its own."""
    if n is not None and (eps is not None or mu is not None):
        raise Error("give n, or eps and mu, but not both")
    if isinstance(n, Tensor):
        raise Error("n: an anisotropic material needs eps")
    name, value = _inputs.spectral(frequency, wavelength)
    given = {"radii": radii, name: value, "host": 1.0 if host is None else host}
    for name, value in (("n", n), ("eps", eps), ("mu", mu)):
        if isinstance(value, Tensor):
            given.update(zip(_TENSORS[name], components(value), strict=True))
        elif value is not None:
            given[name] = value
    return given


def sheet_inputs(admittance: Any, impedance: Any) -> dict[str, Any]:
    """The same for the sheets, whose axes stand in a `SheetAxes`."""
    given: dict[str, Any] = {}
    for name, value in (("admittance", admittance), ("impedance", impedance)):
        if value is None:
            continue
        from ._sheets import Sheet, SheetAxes

        parts = (
            {f"{name}_phi": value.phi, f"{name}_z": value.z}
            if isinstance(value, SheetAxes)
            else {name: value}
        )
        listed = [one for part in parts.values() for one in (part if isinstance(part, list) else [part])]
        if any(isinstance(one, Sheet) for one in listed):
            raise Error(
                f"{name}: it takes numbers, such as sheet.at(frequency).{name}; a Scatterer takes models"
            )
        given |= {key: part for key, part in parts.items() if part is not None}
    for axis in ("phi", "z"):
        if sum(name in given for name in SHEET_NAMES if "_" not in name or name.endswith(f"_{axis}")) > 1:
            raise Error("give a sheet's impedance or its admittance, but not both")
    return given


def _real_host(eps: Array, ignore_loss: bool) -> Array:
    """A lossy one is NaN, so that only its points fail."""
    return np.asarray(np.sqrt(eps).real ** 2 if ignore_loss else np.where(eps.imag == 0, eps.real, np.nan))


def _check_core(given: Mapping[str, Array]) -> None:
    for name in _MATERIALS:
        if name in given and np.shape(given[name])[-1:] == np.shape(given["radii"])[-1:]:
            core = given[name][..., 0] if given[name].ndim else given[name]
            if np.any((core != 1) & (core != 0) & ~np.isnan(core)):
                warn(
                    f"{name}: its first value is ignored, as the core is a conductor; leave it out, or give 1"
                )


def _check_shorted(given: Mapping[str, Array]) -> None:
    for name in SHEET_NAMES:
        if name in given:
            core = np.atleast_1d(given[name])[..., 0]
            if np.any(np.isfinite(core) & (core != 0)):
                warn(f'{name}: a perfect conductor shorts its sheet; for a wall of that impedance, use "pmc"')


def _unknown_keyword(name: str, sphere: bool) -> TypeError:
    import difflib

    known = [
        *solve.__kwdefaults__,
        "n",
        "eps",
        "mu",
        "wavelength",
        "frequency",
        "host",
        "convention",
        "threads",
    ]  # type: ignore[misc]
    near = difflib.get_close_matches(name, known + ([] if sphere else ["polarization", "theta"]), 1)
    advice = f"; did you mean {near[0]!r}?" if near else ""
    return TypeError(f"{'spheres' if sphere else 'cylinders'}() has no keyword {name!r}{advice}")


def solve(
    sphere: bool,
    given: dict[str, Any],
    convention: str,
    threads: int,
    *,
    materials: Any = None,
    admittance: Any = None,
    impedance: Any = None,
    conductor: str | None = None,
    ignore_host_loss: bool = False,
    allow_gain: bool = False,
    angles: Any = None,
    points: Any = None,
    part: str | None = None,
    coefficients: int | None = None,
    multipoles: int | None = None,
    legendre: int | None = None,
    layer_absorption: bool = False,
    of: Any = None,
    derivatives: str | Sequence[str] = (),
    on_failure: str = "raise",
    accuracy: float = 1e-10,
    conditioning: bool = False,
    progress: Progress = None,
    **unknown: Any,
) -> Scattering:
    if unknown:
        raise _unknown_keyword(next(iter(unknown)), sphere)
    _inputs.words(convention=convention, conductor=conductor or "", part=part or "")
    if admittance is not None or impedance is not None:
        given |= sheet_inputs(admittance, impedance)
    host = given.pop("host") if _inputs.is_medium(given["host"]) else None
    spectral = "wavelength" if "wavelength" in given else "frequency"
    labels, as_given = None, given[spectral]
    if _labels.any_labelled([*given.values(), angles, points]):
        labels = _labels.Labels(given, _BY_REGION)
        given, points = labels.views, labels.add("point", points, "component")
        labels.add("angle", angles)
    given = {name: _inputs.numbers(name, value) for name, value in given.items()}
    if "n" in given:
        _inputs.check_index(given["n"])
    media, lossy_host = None, None
    if materials is not None or host is not None:
        from ._array_media import ArrayMedia

        if materials is not None and any(name in given for name in _MATERIALS):
            raise Error("give materials, or n, or eps and mu, but only one of them")
        values = _inputs.reals(spectral, given[spectral])
        media = ArrayMedia(
            materials, host, values, spectral == "wavelength", convention, bool(ignore_host_loss)
        )
        if media.conductor and conductor:
            raise Error("conductor: the materials name one already")
        conductor = conductor or media.conductor
        given |= media.arrays()
    if given["host"].dtype.kind == "c":
        lossy_host, given["host"] = given["host"].imag != 0, _real_host(given["host"], ignore_host_loss)
    if part is not None and points is None:
        raise Error("part: it chooses a part of the fields, and so needs points")

    def those(*names: str) -> list[Array]:
        return [given[name] for name in names if name in given]

    problems = _native.Problems.of(
        sphere,
        given["radii"],
        those("n"),
        those("eps", *_TENSORS["eps"]),
        those("mu", *_TENSORS["mu"]),
        [given.get(name, given.get(name.partition("_")[0])) for name in SHEET_NAMES if "_" in name],
        given[spectral],
        spectral == "wavelength",
        those("host", "host_mu"),
        those("tm", "te", "theta"),
        conductor,
        convention,
        bool(allow_gain),
    )
    if conductor is not None and not problems.first_material:
        _check_core(given)
    if conductor is not None and conductor.lower() == "pec":
        _check_shorted(given)
    shape = tuple(problems.shape)
    goes_on = _outputs.keeps_going(on_failure)
    failures: dict[int, Error] = {}
    failed = 0

    def explained(point: int, error: Error) -> tuple[int, Error]:
        if lossy_host is not None and not ignore_host_loss and np.broadcast_to(lossy_host, shape).flat[point]:
            return point, Error("host: it must be lossless; set ignore_host_loss to drop a slight loss")
        return point, media.explain(error, point, shape, problems.first_material) if media else error

    def settle(outcome: tuple[int, list[tuple[int, Error]]]) -> None:
        nonlocal failed
        if outcome[0] and not goes_on:
            raise _outputs.located([explained(*min(outcome[1], key=lambda one: one[0]))], shape)[0]
        failures.update(explained(*one) for one in outcome[1])
        failed = max(failed, outcome[0], len(failures))

    wanted = _outputs.requested(
        sphere, problems.regions, angles, coefficients, multipoles, legendre, layer_absorption, of
    )
    if conditioning:
        wanted["error_estimate"] = Quantity.error_estimate()
    with Work("spheres" if sphere else "cylinders", threads, progress, accuracy, conditioning) as work:
        table: Table = {}
        if wanted:
            wanted = {name: Quantity(name) for name in _outputs.basics(sphere)} | wanted
            table = _outputs.table_for(wanted, shape)
            arrays = [array for array, _ in table.values()]
            settle(problems.read([one._native for one in wanted.values()], arrays, goes_on, work))
        else:
            table = {name: (np.empty(shape), ()) for name in _outputs.basics(sphere)}
        arrays = [table[name][0] for name in _outputs.basics(sphere)]
        if derivatives:
            axes = None if angles is None else axes_of("angle", np.shape(angles))
            slopes = Derivatives(
                derivatives, sphere, problems, given, axes, bool(media and media.is_dispersive)
            )
            directions = [] if angles is None else _inputs.reals("angles", angles).ravel().tolist()
            settle(problems.solve(arrays, directions, slopes.wanted(), goes_on, work))
            table |= slopes.table()
        elif not wanted:
            settle(problems.solve(arrays, [], [], goes_on, work))
        if points is not None:
            places = _inputs.points(points)
            arrays = _outputs.field_arrays(shape + places.shape[:-1])
            settle(problems.fields(places.reshape(-1, 3), part or "total", arrays, goes_on, work))
            axes = (*axes_of("point", places.shape[:-1]), ("component", 3))
            table |= {
                f"fields.{name}": (one, axes) for name, one in zip(_outputs.FIELDS, arrays, strict=True)
            }

    radius = given["radii"][..., -1] if given["radii"].ndim else given["radii"]
    if labels is None:
        found = Scattering(_outputs.plain(table))
    else:
        found = Scattering(
            labels.apply(table, _outputs.coordinates(sphere, angles, coefficients, multipoles))
        )
    own = vars(found)
    # A large array is not copied, so its sum must show whether the caller has changed it since.
    own["_radius"] = radius.copy() if radius.size <= 100_000 else radius
    if radius.size > 100_000:
        own["_radius_sum"] = radius.sum()
    as_given = as_given if _labels.is_labelled(as_given) else given[spectral]
    own["_" + spectral] = as_given.copy() if as_given.size <= 100_000 else as_given
    if angles is not None:
        own["angles"] = _inputs.reals("angles", angles).copy()
    if goes_on:
        own["failed"], own["failures"] = failed, _outputs.located(sorted(failures.items()), shape)
    return found
