"""Pictures with matplotlib. Each function draws on your axes, or on the current ones, and returns them."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

try:
    import matplotlib.pyplot as plt
    from matplotlib import colors, patches, ticker
except ImportError as missing:
    raise ImportError("cloak.plot needs matplotlib; run: pip install matplotlib") from missing

from . import _inputs
from ._cluster_response import ClusterResponse
from ._errors import Error
from ._outputs import CROSS_SECTIONS
from ._response import Response
from ._results import Results
from ._scatterer import Body
from ._sheets import SheetAxes
from ._source_response import SourceResponse
from ._sources import Beam, Dipole, in_space
from ._tensor import Tensor

__all__ = ["field", "layers", "pattern", "spectrum"]

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T", 15: "P"}
_UNITS = {"frequency": "Hz", "wavelength": "m"}


def _in_unit(axis: Any, name: str, unit: str, values: Any) -> None:
    """The data stay in SI units, so that the caller can add to them. Only the ticks are scaled."""
    top = np.nanmax(np.abs(values))
    power = int(np.clip(3 * np.floor(np.log10(top / 2) / 3), -12, 15)) if top > 0 else 0
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{value / 10.0**power:.6g}"))
    axis.set_label_text(f"{name} ({_PREFIXES[power]}{unit})")


def spectrum(
    results: Results,
    of: str | Sequence[str] = ("scattering", "absorption"),
    *,
    against: str | None = None,
    decibels: bool = False,
    ax: Any = None,
    **style: Any,
) -> Any:
    """Draws results of `spheres`, `cylinders` or `sweep` against the wavelength or the frequency.

    `of` names them, as "extinction", "efficiencies.scattering" or "multipoles.electric.extinction".
    `against` names another swept axis. Every other axis gives a curve for each of its values.
    Further keywords go to matplotlib's `plot`.

    Examples
    --------
    >>> r = cloak.spheres(80e-9, n=3.5 - 0.01j, wavelength=np.linspace(400e-9, 800e-9, 201))
    >>> cloak.plot.spectrum(r, "extinction", ax=plt.subplots()[1]).get_xlabel()
    'wavelength (nm)'
    """
    ax = ax or plt.gca()
    own, axes = vars(results), _axes(results)
    against = against or next((name for name in (*_UNITS, *reversed(axes)) if name in axes), "")
    if against not in axes:
        raise Error(
            f"spectrum: against must be one of the axes that vary: {', '.join(axes) or 'there is none'}"
        )
    along, x = axes.pop(against)
    # A design file's sweep lists all its combinations along one axis.
    beside = {name: values for name, (axis, values) in axes.items() if axis == along}
    cases = [", ".join(f"{name} = {_short(one[k])}" for name, one in beside.items()) for k in range(len(x))]
    others = {axis - (axis > along): (name, values) for name, (axis, values) in axes.items() if axis != along}
    names = [of] if isinstance(of, str) else list(of)
    for name in names:
        curves = np.moveaxis(np.asarray(results[name]), along, -1)
        if np.iscomplexobj(curves):
            raise Error(f"spectrum: {name} is complex; draw its abs() with matplotlib")
        known, last = dict(others), curves.ndim - 2
        if name.startswith("multipoles"):
            known[last] = "order", np.arange(curves.shape[last]) + ("electric" in results.multipoles)
        elif name.startswith(("bistatic", "mueller")) and np.ndim(results.angles) == 1:
            known[last] = "angle", results.angles
        for index, case in itertools.product(np.ndindex(curves.shape[:-1]), dict.fromkeys(cases)):
            parts = [
                f"{known[a][0]} = {_short(known[a][1][k])}" if a in known else f"[{k}]"
                for a, k in enumerate(index)
            ]
            chosen = np.array(cases) == case
            with np.errstate(divide="ignore"):
                y = 10 * np.log10(curves[index]) if decibels else curves[index]
            ax.plot(x[chosen], y[chosen], **{"label": ", ".join(filter(None, [name, case, *parts]))} | style)
    if against in _UNITS:
        _in_unit(ax.xaxis, against, _UNITS[against], x)
    else:
        ax.set_xlabel(against)
    areas = all(
        name.endswith(CROSS_SECTIONS) and not name.startswith(("effic", "deriv", "of.")) for name in names
    )
    title = names[0] if len(names) == 1 else "cross section" if areas else ""
    unit = "dB" * decibels
    if areas and ("asymmetry" in own or "_radius" in own or "dims" in own):
        unit = [["m", "dB over 1 m"], ["m²", "dBsm"]]["asymmetry" in own][decibels]
    ax.set_ylabel(f"{title} ({unit})" if unit else title)
    if 1 < len(ax.lines) <= 12:
        ax.legend()
    return ax


def _axes(results: Results) -> dict[str, tuple[int, Any]]:
    """Each name that varies along one axis of the points, with that axis and its values."""
    own, points = vars(results), results.scattering
    if "dims" in own:
        return {name: (axis, own[name]) for axis, name in enumerate(own["dims"])}
    if "_radius" not in own:  # A design file's swept names come first.
        return {
            name: (0, own[name])
            for name in itertools.takewhile("scattering".__ne__, results)
            if np.ndim(own[name])
        }
    name = "wavelength" if "_wavelength" in own else "frequency"
    values = results[name]
    if not hasattr(points, "dims"):
        varies = values.size == max(np.shape(values), default=0) > 1 if np.ndim(values) else False
        return (
            {name: (points.ndim - values.ndim + int(np.argmax(values.shape)), values.ravel())}
            if varies
            else {}
        )
    found = {dim: (axis, points[dim].values) for axis, dim in enumerate(points.dims)}
    if np.ndim(values) == 1:
        found[name] = found.pop(values.dims[0])[0], values.values
    return found


def _short(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:.4g}"


def pattern(
    response: Response | SourceResponse | ClusterResponse | Results,
    *,
    label: str = "",
    ax: Any = None,
    **style: Any,
) -> Any:
    """Draws the bistatic radar cross section in decibels. On polar axes it goes all the way round.

    It takes a `Response`, or the results of one body that was solved with `angles`. Of a
    `SourceResponse` it draws the pattern, around a sphere in the xz and the yz plane.

    Examples
    --------
    >>> response = cloak.Scatterer("sphere", (0.1, "pec")).solve(3e9)
    >>> ax = cloak.plot.pattern(response, ax=plt.subplots(subplot_kw={"projection": "polar"})[1])
    >>> len(ax.lines)
    2
    """
    ax = ax or plt.gca()
    polar = ax.name == "polar"
    if isinstance(response, SourceResponse) or (
        isinstance(response, ClusterResponse) and not response._pose.wave
    ):
        return _source_pattern(response, label, ax, style)
    if isinstance(response, ClusterResponse):
        across = np.ptp(response.cluster.positions, axis=0).max() / response.wavelength
        steps = int(np.clip(16 * response.modes + 50 * across, 720, 20_000))
        angles = np.linspace(-180, 180, 2 * steps + 1)
        parts = response.bistatic(angles).to_dict()
    elif isinstance(response, Response):
        steps = int(np.clip(16 * response.modes, 720, 20_000))
        # Only a cylinder's pattern can be lopsided, under a mixed wave at an angle.
        angles = np.linspace(-180, 180, 2 * steps + 1)
        parts = response.bistatic(abs(angles) if response.geometry == "sphere" else angles).to_dict()
    else:
        _inputs.expect("pattern", response, Results)
        steps, angles = 0, np.asarray(response.angles)
        parts = {name: np.asarray(curve) for name, curve in response.bistatic.items()}
        if any(curve.shape != angles.shape or curve.ndim != 1 for curve in parts.values()):
            raise Error("pattern: it draws one body, at a list of angles")
    sphere = "e_plane" in parts
    peak = max(curve.max() for curve in parts.values())
    parts = {name: curve for name, curve in parts.items() if curve.max() > 1e-20 * peak}
    if (
        steps
        and not polar
        and all(np.allclose(curve, curve[::-1], atol=1e-9 * peak) for curve in parts.values())
    ):
        angles, parts = angles[steps:], {name: curve[steps:] for name, curve in parts.items()}
    for name, curve in parts.items():
        part = {"e_plane": "E plane", "h_plane": "H plane"}.get(name, f"{name}-polarised")
        text = ", ".join(filter(None, [label, part if len(parts) > 1 or not label else ""]))
        level = 10 * np.log10(np.maximum(curve, 1e-30 * peak))
        ax.plot(np.radians(angles) if polar else angles, level, **{"label": text} | style)
    # Narrow nulls may leave the chart, but the echo may not.
    drawn = [line.get_ydata() for line in ax.lines]
    low = min((min(np.percentile(y, 3), y[-1]) for y in drawn), default=0)
    high = max((y.max() for y in drawn), default=0)
    ax.set_ylim(10 * np.floor(max(low, high - 150) / 10 - 0.5), 10 * np.ceil(high / 10 + 0.01))
    name = "RCS (dBsm)" if sphere else "echo width (dB over 1 m)"
    if polar:
        ax.set_xlabel(name)
    else:
        ax.set(xlabel="angle from the forward direction (°)", ylabel=name, xlim=(angles.min(), angles.max()))
        ax.xaxis.set_major_locator(ticker.MultipleLocator(30 if np.ptp(angles) <= 180 else 60))
    if drawn:
        ax.legend()
    return ax


def _source_pattern(
    response: SourceResponse | ClusterResponse, label: str, ax: Any, style: dict[str, Any]
) -> Any:
    polar, sphere = ax.name == "polar", response.geometry == "sphere"
    angles = np.linspace(-180, 180, 2881)
    for cut, azimuth in {"xz": 0, "yz": 90}.items() if sphere else [("", None)]:
        level = 10 * np.log10(np.maximum(response.pattern(angles, azimuth), 1e-300))
        text = ", ".join(filter(None, [label, cut and f"{cut} plane"]))
        ax.plot(np.radians(angles) if polar else angles, level, **{"label": text} | style)
    drawn = [line.get_ydata() for line in ax.lines]
    high, low = max(y.max() for y in drawn), min(y.min() for y in drawn)
    ax.set_ylim(5 * np.floor(max(low, high - 40) / 5 - 0.5), 5 * np.ceil(high / 5 + 0.01))
    name = "pattern (dB over a lone source's peak)"
    if polar:
        ax.set_xlabel(name)
        ax.set(theta_offset=np.pi / 2 * sphere, theta_direction=-1 if sphere else 1)
    else:
        ax.set(xlabel=f"angle from +{'z' if sphere else 'x'} (°)", ylabel=name, xlim=(-180, 180))
        ax.xaxis.set_major_locator(ticker.MultipleLocator(60))
    if label or sphere:
        ax.legend()
    return ax


def _sheet_radii(stack: Results) -> list[float]:
    siemens = stack.admittance
    covered = (siemens.phi != 0) | (siemens.z != 0) if isinstance(siemens, SheetAxes) else siemens != 0
    return sorted(set(stack.radius[covered].tolist()))


def layers(
    body: Body, frequency: float | None = None, *, wavelength: float | None = None, ax: Any = None
) -> Any:
    """Draws the real parts of ε and μ against the radius. A conducting core is grey, and sheets are dotted.

    Examples
    --------
    >>> rod = cloak.Scatterer("cylinder", (0.0271, "pec"), cloak=cloak.Cloak(0.0589, 10, "schurig"))
    >>> cloak.plot.layers(rod, 8.5e9, ax=plt.subplots()[1]).get_xlabel()
    'radius (mm)'
    """
    ax = ax or plt.gca()
    _inputs.expect("layers", body, Body)
    stack = body.stack(frequency, wavelength=wavelength, samples=200)
    graded = (stack.kind == "graded")[:, None]
    radii = np.where(graded, stack.sampled_at[:, None], np.stack([stack.inner_radius, stack.radius], axis=1))
    for symbol, tensor, line in (("\\varepsilon", stack.eps, "-"), ("\\mu", stack.mu, "--")):
        parts = {"": tensor}
        if isinstance(tensor, Tensor):
            parts = {"_r": tensor.r, "_t": tensor.phi}
            if body.geometry == "cylinder":
                parts = {"_r": tensor.r, "_\\varphi": tensor.phi, "_z": tensor.z}
        for index, values in parts.items():
            ax.plot(radii.ravel(), np.repeat(values.real, 2), line, label=f"${symbol}{index}$")
    if stack.kind[0] in ("pec", "pmc"):
        ax.axvspan(0, stack.radius[0], color="0.8", label=stack.kind[0].upper())
    sheets = _sheet_radii(stack)
    for k, radius in enumerate(sheets):
        ax.axvline(radius, color="0.2", linestyle=":", linewidth=2, label="_" if k else "sheet")
    ax.set(xlim=(0, body.radius * (1.02 if body.radius in sheets else 1)), ylabel="real part")
    _in_unit(ax.xaxis, "radius", "m", body.radius)
    ax.legend()
    return ax


def _interfaces(
    response: Response | SourceResponse | ClusterResponse,
) -> list[tuple[Any, list[float], list[float]]]:
    """For each body its centre, its regions' radii, and those that have a sheet."""
    if not isinstance(response, ClusterResponse):
        return [((0, 0, 0), response.radii, response._sheets)]
    built = response.cluster._built
    return [
        (centre, [region[0] for region in regions], [region[0] for region in regions if any(region[3])])
        for (_, _, centres), (_, regions) in zip(
            built.members(), built.stack(response.frequency)[3], strict=True
        )
        for centre in centres
    ]


def field(
    response: Response | SourceResponse | ClusterResponse,
    show: str | None = None,
    *,
    log: bool = False,
    ax: Any = None,
    **grid: Any,
) -> Any:
    """Draws a map of the near field, with the interfaces outlined and the sheets dashed.

    `show` is the real part of "Ex" to "Hz", the magnitude "E", "H" or "power", or "enhancement" for
    |E|². By default it is the strongest component. H is shown times the impedance of vacuum.
    `plane`, `half_width`, `points_per_side` and `part` are as in `Response.field_map`.
    A dot marks each source in the plane, and the colours leave out its peak.

    Examples
    --------
    >>> response = cloak.Scatterer("cylinder", (0.0271, "pec")).solve(8.5e9)
    >>> len(cloak.plot.field(response, points_per_side=51, ax=plt.subplots()[1]).images)
    1
    """
    ax = ax or plt.gca()
    sources = response.sources if isinstance(response, (SourceResponse, ClusterResponse)) else ()
    if not isinstance(response, (SourceResponse, ClusterResponse)):
        _inputs.expect("field", response, Response)
    currents = [one for one in sources if not isinstance(one, Beam)]
    # The field at a source is infinite.
    peak = functools.partial(np.nanpercentile, q=99 if currents else 100)
    found = response.field_map(**grid)
    vectors = {"E": found.E, "H": found.eta0_H}
    waves = {name + axis: vector[..., k] for name, vector in vectors.items() for k, axis in enumerate("xyz")}
    sizes = {
        name: np.linalg.norm(one, axis=-1) for name, one in (vectors | {"power": found.poynting}).items()
    }
    sizes["enhancement"] = sizes["E"] ** 2
    if sources and show == "enhancement":
        square = {name: value for name, value in grid.items() if name != "part"}
        total, scattered = (response.field_map(part=part, **square).E for part in ("total", "scattered"))
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = sizes["enhancement"] / np.linalg.norm(total - scattered, axis=-1) ** 2
        sizes["enhancement"] = np.where(np.isfinite(ratio), ratio, np.nan)
    choices: tuple[str, ...] = ("Ex",) if response.geometry == "sphere" else ("Ez", "Hz")
    if isinstance(response, ClusterResponse) and response.geometry == "sphere":
        choices = ("Ex", "Ey", "Ez")
    if currents and isinstance(first := currents[0], Dipole):
        choices = ("EH"[first.type.lower() == "magnetic"] + "xyz"[np.argmax(np.abs(first.direction))],)
    show = show or max(choices, key=lambda name: np.nanmean(abs(waves[name])))
    if show in waves and not log:
        values = waves[show].real
        top = peak(abs(values)) or 1
        scale, colours, name = colors.Normalize(-top, top), "RdBu_r", f"Re {show} (V/m)"
    elif show in waves or show in sizes:
        values = abs(waves[show]) if show in waves else sizes[show]
        top = peak(values) or 1
        lowest = max(np.nanmin(values[values > 0], initial=top / 10), top / 1e4)
        scale, colours = (
            colors.LogNorm(lowest, top, clip=True) if log else colors.Normalize(0, top),
            "inferno",
        )
        name = {"enhancement": "|E|² / |E₀|²", "power": "power flow (W/m²)"}.get(show, f"|{show}| (V/m)")
    else:
        raise Error(f"show: {show!r} is not one of {', '.join([*waves, *sizes])}")
    edge = found.axis[-1] + (found.axis[1] - found.axis[0]) / 2
    image = ax.imshow(values, cmap=colours, norm=scale, origin="lower", extent=(-edge, edge, -edge, edge))
    ax.figure.colorbar(image, ax=ax, label=name)
    ink = {"color": "black" if colours == "RdBu_r" else "white", "linewidth": 0.5}
    for centre, all_radii, sheets in _interfaces(response):
        at = dict(zip("xyz", centre, strict=True))
        across, up = (at.pop(axis) for axis in found.plane)
        round_cut = response.geometry == "sphere" or found.plane == "xy"
        depth = 0 if response.geometry == "cylinder" and round_cut else abs(*at.values())
        radii = all_radii if len(all_radii) <= 24 else [all_radii[0], all_radii[-1]]
        for radius in sorted(one for one in {*radii, *sheets} if one > depth):
            pen = ink | {"linewidth": 1.6, "linestyle": (0, (3, 2))} if radius in sheets else ink
            cut = np.sqrt(radius**2 - depth**2)
            if round_cut:
                ax.add_patch(patches.Circle((across, up), cut, fill=False, **pen))
            else:
                ax.vlines([across - cut, across + cut], -edge, edge, **pen)
    for place in (dict(zip("xyz", in_space(one.position), strict=True)) for one in currents):
        across, up = (place.pop(axis) for axis in found.plane)
        if abs(*place.values()) <= edge / 100 and (response.geometry == "sphere" or found.plane == "xy"):
            ax.plot(across, up, "o", markerfacecolor="white", markeredgecolor="black", markersize=5)
        elif response.geometry == "cylinder" and abs(*place.values()) <= edge / 100:
            ax.axvline(across, color="black", linewidth=1.5)
    ax.set(xlim=(-edge, edge), ylim=(-edge, edge))
    _in_unit(ax.xaxis, found.plane[0], "m", edge)
    _in_unit(ax.yaxis, found.plane[1], "m", edge)
    return ax
