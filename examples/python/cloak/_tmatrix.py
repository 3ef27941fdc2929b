"""Writes T-matrices in the tmat.h5 format, which treams and other codes read."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._cluster import Cluster, LoadedCluster
from ._commands import Loaded, Source, design_source
from ._errors import Error, warn
from ._scatterer import Body
from ._work import Progress, Work


def _cluster_of(design: Any, changes: Mapping[str, Any] | None) -> Cluster:
    if not isinstance(design, (Body, Cluster)):
        return LoadedCluster(*design_source(design, changes))
    if changes is not None:
        raise Error("set: it changes a design file or a dict, and this is an object")
    if isinstance(design, Loaded):
        return LoadedCluster(*design._source)
    return design if isinstance(design, Cluster) else Cluster(design)


def _frequencies(cluster: Cluster, frequency: Any, wavelength: Any) -> _inputs.Array:
    if frequency is None and wavelength is None and isinstance(cluster, LoadedCluster):
        frequency = cluster._design.swept_frequencies or cluster._design.frequency or None
    hertz = _inputs.hertz(frequency, wavelength)
    if hertz.ndim > 1 or hertz.size == 0:
        raise Error(f"give one frequency or wavelength, or a list of them, but the shape is {hertz.shape}")
    return hertz.reshape(-1)


def _write_material(group: Any, conductor: str, regions: list[Any], physics: bool) -> None:
    """`regions` is one region at each frequency. What the format has no key for is described in words."""
    _, components, graded, sheets = zip(*regions, strict=True)
    notes = []
    if conductor:
        notes.append(f"A perfect {'electric' if conductor == 'pec' else 'magnetic'} conductor.")
    elif graded[0]:
        notes.append("It varies with the radius.")
    else:
        values = np.array(components) if physics else np.conj(components)
        for name, tensor in (("permittivity", values[:, :3]), ("permeability", values[:, 3:])):
            isotropic = np.all(tensor == tensor[:, :1])
            group[f"relative_{name}"] = tensor[:, 0] if isotropic else tensor
            if not isotropic:
                group[f"relative_{name}"].attrs.update(inner_dims=1, coordinate_system="spherical")
    if np.any(sheets):
        notes.append("A sheet lies on its outer surface, with sheet_admittance.")
        group["sheet_admittance"] = (np.array(sheets) if physics else np.conj(sheets))[:, 0]
        group["sheet_admittance"].attrs["unit"] = "S"
    if notes:
        group.attrs["description"] = " ".join(notes)


def _write_bodies(file: Any, cluster: Cluster, stacks: list[Any]) -> None:
    """Each region of each body is a sphere of its own, from the core outward. Copies share materials."""
    file["embedding/relative_permittivity"] = [complex(stack[0]) for stack in stacks]
    file["embedding/relative_permeability"] = [complex(stack[1]) for stack in stacks]
    _, _, physics, members = stacks[0]
    placed = cluster._built.members()
    alone = len(cluster) == 1 and len(members[0][1]) == 1
    count = 0
    for index, ((conductor, regions), (name, _, centres)) in enumerate(zip(members, placed, strict=True)):
        materials: dict[int, Any] = {}
        for centre in centres:
            for region, (radius, *_) in enumerate(regions):
                count += 1
                group = file.create_group("scatterer" if alone else f"scatterer_{count}")
                group.attrs["name"] = (
                    f"{name or f'body {index + 1}'}, {f'layer {region}' if region else 'core'}"
                )
                if region:
                    group.attrs["description"] = "It fills what the scatterer before it leaves of its sphere."
                geometry = group.create_group("geometry")
                geometry.attrs.update(shape="sphere", unit="m")
                geometry["radius"], geometry["position"] = radius, centre
                if region in materials:
                    group["material"] = materials[region]
                    continue
                materials[region] = group.create_group("material")
                spectrum = [stack[3][index][1][region] for stack in stacks]
                _write_material(materials[region], "" if region else conductor, spectrum, physics)


def _write_matrices(
    file: Any,
    cluster: Cluster,
    hertz: _inputs.Array,
    orders: int | None,
    how: _native.ClusterOptions,
    work: _native.Work,
) -> None:
    """One at a time, from the highest frequency, which needs the most orders."""
    physics = cluster._built.stack(hertz[0])[2]
    errors, truncations = np.empty((2, hertz.size))
    warned: list[tuple[int, list[str]]] = []
    for done, index in enumerate(np.argsort(-hertz)):
        try:
            found, warnings = cluster._tmatrix(hertz[index], orders, how, (done, hertz.size), work)
        except Error as error:
            raise Error(
                f"at {hertz[index]:.6g} Hz: {error}", error.cause, error.region, (int(index),)
            ) from None
        if done == 0:
            orders, shape = found.orders, found.matrix.shape
            file.create_dataset(
                "tmatrix", (hertz.size, *shape), complex, chunks=(1, *shape), compression="gzip"
            )
            file["modes/l"], file["modes/m"] = found.l, found.m
            file["modes/polarization"] = found.polarization.tolist()
        file["tmatrix"][index] = found.matrix if physics else found.matrix.conj()
        errors[index], truncations[index] = found.error_estimate, found.truncation
        warned += [(index, warnings)] if warnings else []
    file["computation/error_estimate"], file["computation/truncation"] = errors, truncations
    if warned:
        index, warnings = max(warned, key=lambda entry: errors[entry[0]] + truncations[entry[0]])
        others = f" (and {len(warned) - 1} more frequencies have warnings)" if len(warned) > 1 else ""
        warn(f"at {hertz[index]:.6g} Hz: {warning}{others}" for warning in warnings)


def save_tmatrix(
    path: str | os.PathLike[str],
    design: Source | Body | Cluster,
    orders: int | None = None,
    *,
    frequency: ArrayLike | None = None,
    wavelength: ArrayLike | None = None,
    set: Mapping[str, Any] | None = None,
    name: str | None = None,
    description: str = "",
    threads: int = 0,
    progress: Progress = None,
    **options: Any,
) -> None:
    """Writes the T-matrix of a sphere, or of a cluster of spheres, over frequency. It needs h5py.

    The file has the tmat.h5 format, and so physics signs, whatever the design's convention. The waves
    are about the origin.

    Parameters
    ----------
    path : str or path
        By custom it ends in ".tmat.h5". A file that is there is replaced once the new one is whole.
    design : Scatterer, Cluster, the name of a design file, or a dict
    orders : int, optional
        The highest l. By default it is what the accuracy needs at the highest frequency. A warning says
        if it leaves out more of the scattered power than the accuracy.
    frequency, wavelength : float or 1-D array
        In hertz, or in metres in vacuum. By default they are a design's sweep, or else its own.
    set : dict, optional
        Changes to a design, as in `cloak.solve`.
    name, description : str
        For the file's attributes.
    **options
        `accuracy`, `solver`, `max_order` and `max_iterations`, as in `Cluster.solve`.

    Examples
    --------
    >>> bead = cloak.Scatterer("sphere", (80e-9, cloak.refractive_index(3.5)))
    >>> cloak.save_tmatrix("bead.tmat.h5", bead, wavelength=[600e-9, 700e-9])  # doctest: +SKIP
    """
    try:
        import h5py
    except ImportError:
        raise ImportError("save_tmatrix needs h5py: pip install 'cloak-scattering[tmatrix]'") from None
    if not isinstance(path, (str, os.PathLike)):
        raise Error(f"path: the name of the file to write comes first, but it is {path!r:.60}")
    target = Path(path)
    if not target.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {target.parent} for {target.name}")
    cluster = _cluster_of(design, set)
    if cluster.geometry != "sphere":
        raise Error("save_tmatrix: the format is for bodies of finite size, and this design has cylinders")
    if orders is not None:
        _inputs.count("orders", orders, 1)
    name = target.name.removesuffix(".h5").removesuffix(".tmat") if name is None else name
    _inputs.words(name=name, description=description)
    hertz, how = _frequencies(cluster, frequency, wavelength), cluster._options(**options)
    if isinstance(cluster, LoadedCluster):
        warn(
            f"the design's {what} is left out, as the file holds one object"
            for what in cluster._design.varied
        )
    stacks = [cluster._built.stack(one) for one in hertz]
    partial = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with h5py.File(partial, "w") as file, Work("T-matrix", threads, progress) as work:
            file.attrs.update(
                name=name, description=description, keywords="reciprocal", storage_format_version="v1"
            )
            # The format allows a frequency too, but treams 0.4.7 cannot read one in hertz.
            file["vacuum_wavelength"] = _native.speed_of_light / hertz
            file["vacuum_wavelength"].attrs["unit"] = "m"
            file.create_group("computation").attrs.update(
                method="Mie theory" if len(cluster) == 1 else "Mie theory, superposition T-matrix method",
                software=f"cloak={_native.version}, h5py={h5py.__version__}",
                keywords="semi-analytical",
            )
            file["computation/method_parameters/accuracy"] = how.accuracy
            _write_matrices(file, cluster, hertz, orders, how, work)
            _write_bodies(file, cluster, stacks)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
