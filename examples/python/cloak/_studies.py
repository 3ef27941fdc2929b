"""Sweeps, bands and tolerance studies, of objects or of design files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _labels, _native, _outputs
from ._commands import also_for_files
from ._design import Averaging, Density, Design, Tolerance
from ._errors import Error, warn
from ._quantity import Quantity, Wanted
from ._results import Results
from ._scene import Studied
from ._subject import subject_of
from ._work import Progress, Work


@also_for_files("sweep")
def sweep(
    design: Design | Studied,
    frequency: ArrayLike | None = None,
    polarization: Any = None,
    *,
    wavelength: ArrayLike | None = None,
    theta: ArrayLike | None = None,
    parameters: Mapping[str, ArrayLike] | None = None,
    distribution: Mapping[str, Density] | None = None,
    averaging: Averaging | None = None,
    of: Wanted | Mapping[str, Wanted] | None = None,
    angles: ArrayLike | None = None,
    points: ArrayLike | None = None,
    coefficients: int | None = None,
    multipoles: int | None = None,
    legendre: int | None = None,
    layer_absorption: bool = False,
    gain: bool = False,
    on_failure: str = "raise",
    accuracy: float | None = None,
    threads: int = 0,
    progress: Progress = None,
) -> Results:
    """Solves every combination of some parameters and waves.

    With a design file or a dict, this runs `cloak sweep`, and takes the keywords of `solve`.

    Parameters
    ----------
    design : Scatterer, Cluster, Scene or Design
    frequency, wavelength, theta : number or 1-D array
    polarization : one polarisation, or a list of them
    parameters : dict
        A number or a 1-D array for each parameter that is not at its nominal value.
    distribution : dict
        A density, such as `LognormalDensity`, for each parameter over which to take the mean.
        `averaging` says how closely.
    of, angles, points, coefficients, multipoles, legendre, layer_absorption, on_failure
        As in `spheres`. `gain` adds the invisibility gain.

    Returns
    -------
    Results
        It has the cross sections, or under sources their powers.
        Each array that was given makes an axis, in the order parameters, polarisation, theta and
        frequency. `dims` names them, and each has its values under that name.

    Examples
    --------
    The mean extinction of a lognormal aerosol:

    >>> dust = cloak.refractive_index(1.5 - 0.01j)
    >>> drop = cloak.Design({"a": 1e-7}, lambda a: cloak.Scatterer("sphere", (a, dust)))
    >>> sizes = {"a": cloak.LognormalDensity(median=1e-7, gsd=1.5)}
    >>> r = cloak.sweep(drop, wavelength=[400e-9, 550e-9, 700e-9], distribution=sizes)
    >>> r.dims, r.extinction.shape, bool(r.error_estimate.max() < 1e-6)
    (('wavelength',), (3,), True)
    """
    subject = subject_of(design, frequency, wavelength, polarization, theta, accuracy)
    sphere, parameters, distribution = subject.sphere, dict(parameters or {}), dict(distribution or {})
    _inputs.expect("averaging", averaging, Averaging)
    if not distribution and averaging is not None:
        raise Error("averaging: it is for the mean over a distribution, and there is none")
    if not all(isinstance(one, Density) for one in distribution.values()):
        raise Error("distribution: give a density for each name, such as cloak.LognormalDensity")
    spectral, spectrum = ("frequency", subject.hertz) if wavelength is None else ("wavelength", wavelength)
    given = [
        *parameters.items(),
        ("theta", theta),
        (spectral, frequency if wavelength is None else wavelength),
    ]
    named = {name: one for name, one in subject.design.parameters.items() if one._things}
    if clash := set(named).intersection(distribution):
        raise Error(f"distribution: {clash.pop()} chooses among named things, so it has none")
    axes = {name: _axis(name, values, name in named) for name, values in parameters.items()}
    swept = [
        (
            name,
            [named[name]._number(name, one) for one in values.flat]
            if name in named
            else values.ravel().tolist(),
        )
        for name, values in axes.items()
    ]
    if clash := {"polarization", "theta", spectral}.intersection(axes):
        raise Error(f"parameters: {clash.pop()} is also the name of an axis of the wave; rename it")
    if _inputs.is_several(polarization):
        axes["polarization"] = np.array([str(kind) for kind in polarization])
    if theta is not None:
        axes["theta"] = _axis("theta", theta)
    axes[spectral] = _axis(spectral, spectrum)
    dims = tuple(name for name, values in axes.items() if values.ndim)
    shape = tuple(len(axes[name]) for name in dims)
    nominal = subject.design._values({}, [*parameters, *distribution])

    ranges = [(name, subject.design.parameters[name], values) for name, values in swept if values]
    ends = [{name: one._shown(end(values)) for name, one, values in ranges} for end in (min, max)]
    ends = ends if swept else [{}]
    subject.warn(*(subject.design._values(end, [*parameters, *distribution]) for end in ends))

    goes_on, averaging = _outputs.keeps_going(on_failure), averaging or Averaging()
    aim = _inputs.real("tolerance", averaging.tolerance)
    closeness = aim, _inputs.maybe_count("max_solves", averaging.max_solves)
    densities = [one._build(name) for name, one in distribution.items()]

    def run(wanted: Mapping[str, Quantity]) -> tuple[_outputs.Table, Any]:
        table = _outputs.table_for(wanted, shape)
        natives, arrays = [one._native for one in wanted.values()], [array for array, _ in table.values()]
        with Work("sweep", threads, progress, subject.accuracy) as work:
            return table, subject.native.sweep(
                nominal, subject.waves(), swept, densities, closeness, natives, arrays, work
            )

    regions = 1
    if layer_absorption:  # Their number may vary with the parameters.
        regions = int(np.nanmax(run({"regions": Quantity.regions()})[0]["regions"][0], initial=1))
    wanted = subject.usual_results(angles) | ({"gain": Quantity.gain()} if gain else {})
    wanted |= _outputs.requested(
        sphere, regions, None, coefficients, multipoles, legendre, layer_absorption, of
    )
    if points is not None:
        wanted |= {f"fields.{name}": Quantity.field(points, name) for name in ("E", "eta0_H")}
        wanted["fields.poynting"] = Quantity.poynting(points)
    table, ((failed, listed), estimates, solves) = run(wanted)
    failures = _outputs.located(sorted(listed, key=lambda one: one[0]), shape)
    if failed and not goes_on:
        raise failures[0]
    if "error_estimate" in table:
        subject.warn_of_error(table["error_estimate"][0])
    if distribution:
        table["error_estimate"] = np.reshape(estimates, shape), ()
        table["solves"] = np.reshape(solves, shape), ()
        if (worst := max((one for one in estimates if one == one), default=0)) > max(aim, subject.accuracy):
            warn(f"distribution: the mean stopped at an error of {worst:.1e}; raise max_solves for more")
    if _labels.any_labelled(values for _, values in given):
        added = _outputs.coordinates(sphere, angles, coefficients, multipoles)
        found = _labels.along({name: axes[name] for name in dims}).apply(table, added)
    else:
        found = _outputs.plain(table)
    if clash := {*found, "dims", "angles", "failed", "failures"}.intersection(axes):
        raise Error(f"parameters: {clash.pop()} is also the name of a result; rename it")
    extras = {} if angles is None else {"angles": _inputs.reals("angles", angles).copy()}
    notes = {"failed": failed, "failures": failures} if goes_on else {}
    return Results(
        {"dims": dims, **{name: values[()] for name, values in axes.items()}, **extras, **found, **notes}
    )


def _axis(name: str, values: Any, of_names: bool = False) -> _inputs.Array:
    array = np.asarray(values, dtype=str) if of_names else _inputs.reals(name, values)
    if array.ndim > 1:
        raise Error(f"{name}: a sweep takes a number or a 1-D array, and makes every combination itself")
    return array.copy()


@also_for_files("bandwidth")
def bandwidth(
    body: Studied,
    frequency: float | None = None,
    polarization: Any = None,
    *,
    wavelength: float | None = None,
    theta: float | None = None,
    of: Wanted | None = None,
    min_gain: float | None = None,
    limit: float | None = None,
    goal: str = "minimize",
    resolution: float = 1e-5,
    range: float = 2.0,
    accuracy: float | None = None,
    threads: int = 0,
    progress: Progress = None,
) -> Results:
    """Finds the unbroken band around a frequency in which a body stays good enough.

    By default `of` is the scattering, or under sources the scattered power.
    The band is where the bare body's value of `of`, over this body's, exceeds `min_gain`, which is 1 by
    default. Or give a `limit` on `of` itself, which with the goal "maximize" is a floor. The scan's
    finest relative step is `resolution`, and it ends a factor of `range` away. With a design file
    or a dict, this runs `cloak bandwidth`, and takes the keywords of `solve`.

    Returns
    -------
    Results
        `lower` and `upper` in hertz, the `relative` width, and what each edge is.

    Examples
    --------
    >>> rings = cloak.Cloak(5.89e-2, 10, "schurig", dispersion=cloak.Resonators(frequency=8.5e9))
    >>> band = cloak.bandwidth(cloak.Scatterer("cylinder", (2.71e-2, "pec"), cloak=rings), 8.5e9)
    >>> band.lower < 8.5e9 < band.upper, band.relative < 0.01
    (True, True)
    """
    if isinstance(body, Design):
        raise Error("bandwidth: give one body, such as design.at()")
    subject = subject_of(body, frequency, wavelength, polarization, theta, accuracy)
    quantity, limit = subject.quantity(of), _inputs.maybe_real("limit", limit)
    with Work("bandwidth", threads, progress, subject.accuracy) as work:
        numbers = band_numbers(resolution, min_gain, range, limit)
        one = subject.sample
        found = _native.bandwidth(one._built, subject.one_wave(), quantity, limit, goal, numbers, work)
    warn(one._warnings([found["upper"] or subject.hertz.item()], subject.incidences) + found["warnings"])
    subject.warn_of_error(found.pop("roughest"))
    return Results(found)


def band_numbers(resolution: float, min_gain: float | None, reach: float, limit: float | None) -> list[float]:
    if min_gain is not None and limit is not None:
        raise Error("bandwidth: give min_gain or limit, but not both")
    least = 1.0 if min_gain is None else min_gain
    return [
        _inputs.real("resolution", resolution),
        _inputs.real("min_gain", least),
        _inputs.real("range", reach),
    ]


@also_for_files("tolerance")
def tolerance(
    design: Design,
    frequency: ArrayLike | None = None,
    polarization: Any = None,
    *,
    wavelength: ArrayLike | None = None,
    theta: ArrayLike | None = None,
    values: Mapping[str, float | str] | None = None,
    spread: float = 0.02,
    distribution: str = "uniform",
    samples: int | None = None,
    seed: int = 1,
    of: Wanted | None = None,
    limit: float | None = None,
    combine: str = "mean",
    goal: str = "minimize",
    shares: Sequence[float] = (0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99),
    bins: int = 50,
    accuracy: float | None = None,
    threads: int = 0,
    progress: Progress = None,
) -> Results:
    """Solves many samples of a design, each with random errors in its parameters.

    The errors are those of a `Tolerance`, around `values` or else the nominal ones. A sample is
    solved under every frequency, polarisation and angle, and `combine` takes their "mean" or their
    "worst". With a design file or a dict, this runs `cloak tolerance`, and takes the keywords of
    `solve`.

    Returns
    -------
    Results
        `nominal`, `mean`, `std`, `min` and `max`; the `quantiles` at `shares`; a `histogram`; and
        with a `limit` the share of the samples that meet it, as `r["yield"]` or `r.yield_`.

    Examples
    --------
    >>> design = cloak.Design({"a": 0.01}, lambda a: cloak.Scatterer("sphere", (a, "pec")))
    >>> r = cloak.tolerance(design, [8e9, 10e9, 12e9], spread=0.01, samples=1000, combine="worst")
    >>> r.min < r.nominal < r.max
    True
    """
    if not isinstance(design, Design):
        raise Error("tolerance: give a Design, whose parameters the errors are added to")
    subject = subject_of(design, frequency, wavelength, polarization, theta, accuracy)
    limit = _inputs.maybe_real("limit", limit)
    errors = Tolerance(spread, distribution, samples, seed)._build()
    subject.warn(design._values(values))
    subject.native.take_roughest()  # It forgets any earlier study.
    quantity, at = subject.quantity(of), _inputs.reals("shares", shares).ravel()
    with Work("tolerance", threads, progress, subject.accuracy) as work:
        found = subject.native.tolerance_study(
            design._values(values),
            subject.waves(),
            errors,
            quantity,
            limit,
            combine,
            goal,
            at.tolist(),
            _inputs.count("bins", bins, 1),
            work,
        )
    subject.warn_of_error(subject.native.take_roughest())
    if first := found.pop("first_failure"):
        warn(f"{found['failed']} of {found['samples']} samples could not be solved. The first: {first}")
    edges, counts = found.pop("histogram")
    found |= {"quantiles.shares": at, "quantiles.values": np.array(found.pop("quantiles"))}
    return Results(found | {"histogram.edges": np.array(edges), "histogram.counts": np.array(counts)})
