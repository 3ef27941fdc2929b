"""xarray's labelled arrays, in and out. xarray is never imported unless the caller has done so."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import Error
from ._outputs import Table

#: The names of a dimension that runs over the regions.
REGION_DIMS = ("region", "layer")


def is_labelled(value: Any) -> bool:
    return "xarray" in sys.modules and isinstance(value, sys.modules["xarray"].DataArray)


def any_labelled(values: Iterable[Any]) -> bool:
    return "xarray" in sys.modules and any(map(is_labelled, values))


def _region_dim(array: Any, regions: int) -> Any:
    """Without such a name, the last dimension serves only if the body's other arrays demand it."""
    named = [dim for dim in array.dims if dim in REGION_DIMS]
    if not named and regions > 1 and array.shape[-1:] == (regions,):
        return array.dims[-1]
    return named[0] if named else None


def unlabel(
    given: Mapping[str, Any], by_region: Iterable[str]
) -> tuple[dict[str, Any], tuple[Any, ...], dict[Any, Any]]:
    """Views that broadcast by position as these do by name, with their dimensions and coordinates."""
    xarray = sys.modules["xarray"]
    by_region = [name for name in by_region if name in given]
    regions = 1
    for name, value in given.items():
        if is_labelled(value):
            regions = max([regions, *(value.sizes[dim] for dim in value.dims if dim in REGION_DIMS)])
        elif np.ndim(value) > (name in by_region):
            raise Error(f"{name}: beside labelled arrays, it needs labels too")
        elif name in by_region:
            regions = max(regions, np.size(value))
    arrays = {name: value for name, value in given.items() if is_labelled(value)}
    across = {name: _region_dim(arrays[name], regions) for name in by_region if name in arrays}
    try:
        xarray.align(*arrays.values(), join="exact", copy=False, exclude=set(across.values()))
    except ValueError as problem:
        raise Error(f"the labelled arrays do not agree in their coordinates: {problem}") from None
    dims = tuple({dim: 0 for name, a in arrays.items() for dim in a.dims if dim != across.get(name)})
    coords: dict[Any, Any] = {}
    views = dict(given)
    for name, array in arrays.items():
        order = [*dims, across[name]] if name in across else dims
        values = array.transpose(*(dim for dim in order if dim in array.dims)).values
        views[name] = values[tuple(slice(None) if dim in array.dims else None for dim in order)]
        coords |= {key: own.variable for key, own in array.coords.items() if set(own.dims) <= set(dims)}
    return views, dims, coords


def labelled(
    table: Table, dims: tuple[Any, ...], coords: Mapping[Any, Any], added: Mapping[str, Any]
) -> dict[str, Any]:
    """`added` has the coordinates of the axes that some results add."""
    xarray = sys.modules["xarray"]
    found = {}
    for name, (array, axes) in table.items():
        own = {dim: added[dim] for dim, size in axes if dim in added and len(added[dim]) == size}
        if clash := set(dims).intersection(dim for dim, _ in axes):
            raise Error(f"{name} needs the dimension {clash.pop()!r} for itself; rename that of the input")
        found[name] = xarray.DataArray(array, {**coords, **own}, (*dims, *(dim for dim, _ in axes)), name)
    return found
