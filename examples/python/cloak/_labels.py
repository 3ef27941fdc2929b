"""xarray's labelled arrays, in and out. xarray is never imported unless the caller has done so."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import Error
from ._outputs import Table
from ._quantity import axes_of


def is_labelled(value: Any) -> bool:
    return "xarray" in sys.modules and isinstance(value, sys.modules["xarray"].DataArray)


def any_labelled(values: Iterable[Any]) -> bool:
    """A list of regions counts if one of its items does."""
    if "xarray" not in sys.modules:
        return False
    return any(
        any(map(is_labelled, one)) if isinstance(one, (list, tuple)) else is_labelled(one) for one in values
    )


def _stacked(name: str, value: Any, by_region: bool) -> Any:
    """A list with labelled items is one labelled array along the regions."""
    if is_labelled(value):
        return value
    if any_labelled([value]) and by_region:
        xarray = sys.modules["xarray"]
        items = [_stacked(name, one, False) for one in value]
        arrays = xarray.align(
            *(one if is_labelled(one) else xarray.DataArray(one) for one in items), join="exact"
        )
        return xarray.concat(xarray.broadcast(*arrays), "region")
    if np.ndim(value) > by_region:
        raise Error(f"{name}: beside labelled arrays, it needs labels too")
    return value


class Labels:
    """The dimensions and the coordinates of a call's arguments, which its results then get."""

    def __init__(self, given: Mapping[str, Any], by_region: Collection[str]) -> None:
        try:
            #: Plain arrays that broadcast by position as the arguments do by name.
            self.views = {name: _stacked(name, value, name in by_region) for name, value in given.items()}
            arrays = {name: value for name, value in self.views.items() if is_labelled(value)}
            for name in set(arrays).intersection(by_region):
                if "layer" in arrays[name].dims:
                    arrays[name] = arrays[name].rename(layer="region")
            sys.modules["xarray"].align(*arrays.values(), join="exact", copy=False, exclude=["region"])
        except Error:
            raise
        except ValueError as problem:
            raise Error(f"the labelled arrays do not agree in their coordinates: {problem}") from None
        self._regions = self._region_names(arrays)
        self._dims = tuple({dim: 0 for array in arrays.values() for dim in array.dims if dim != "region"})
        self._coords: dict[Any, Any] = {}
        self._renamed: dict[str, Any] = {}
        for name, array in arrays.items():
            if "region" in array.dims and name not in by_region:
                raise Error(f"{name}: it cannot differ between the regions")
            order = [*self._dims, "region"] if name in by_region else self._dims
            values = array.transpose(*(dim for dim in order if dim in array.dims)).values
            self.views[name] = values[tuple(slice(None) if dim in array.dims else None for dim in order)]
            self._keep_coordinates(array, self._dims)

    def add(self, axis: str, value: Any, last: str | None = None) -> Any:
        """Lets labelled angles or points name their own axes. It returns them with `last` at the end."""
        if not is_labelled(value):
            return value
        dims = value.dims
        if last is not None:
            value = value.transpose(..., last) if last in dims else value
            dims = value.dims[:-1]
        self._renamed |= {
            name: dim for (name, _), dim in zip(axes_of(axis, (0,) * len(dims)), dims, strict=True)
        }
        self._keep_coordinates(value, dims)
        return value

    def apply(self, table: Table, added: Mapping[str, Any]) -> dict[str, Any]:
        """`added` has the coordinates of the axes that some results add."""
        found = {}
        for name, (array, axes) in table.items():
            dims = (*self._dims, *(self._renamed.get(axis, axis) for axis, _ in axes))
            if len(set(dims)) < len(dims):
                raise Error(f"{name} would have a dimension twice, among {dims}; rename that of an input")
            coords = {axis: added[axis] for axis, _ in axes if axis in added and axis not in self._renamed}
            if 0 < dict(axes).get("region", 0) <= len(self._regions):
                coords["region"] = self._regions[-dict(axes)["region"] :]
            coords |= {key: own for key, own in self._coords.items() if set(own.dims) <= set(dims)}
            found[name] = sys.modules["xarray"].DataArray(array, coords, dims, name)
        return found

    def _keep_coordinates(self, array: Any, dims: Iterable[Any]) -> None:
        self._coords |= {key: own.variable for key, own in array.coords.items() if set(own.dims) <= set(dims)}

    @staticmethod
    def _region_names(arrays: Mapping[str, Any]) -> list[Any]:
        """The materials may leave out a conducting core, so the lists must agree at their ends."""
        lists = [
            array.coords["region"].values.tolist() for array in arrays.values() if "region" in array.indexes
        ]
        longest: list[Any] = max(lists, key=len, default=[])
        if any(one != longest[len(longest) - len(one) :] for one in lists):
            raise Error(f"the labelled arrays do not agree in the order of their regions: {lists}")
        return longest


def along(axes: Mapping[str, Any]) -> Labels:
    """The labels of a grid with these values along its axes."""
    return Labels({name: sys.modules["xarray"].DataArray(one, {name: one}) for name, one in axes.items()}, ())
