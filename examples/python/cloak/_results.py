"""Named results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

#: What must be passed for a result to be there.
_ASKED_BY = dict.fromkeys(("angles", "bistatic", "amplitude", "mueller"), "angles") | {"fields": "points"}
_ASKED_BY |= {name: name for name in ("coefficients", "multipoles", "legendre", "layer_absorption")}
_ASKED_BY |= {"derivatives": "derivatives", "of": "of"}


class Results:
    """Numbers and arrays by name, with the names that the program's JSON has.

    Read one as an attribute or as an item. A group, such as `bistatic`, is a `Results` too.

    Examples
    --------
    >>> r = cloak.spheres(100e-9, n=1.5, wavelength=500e-9, angles=[0, 180])
    >>> r.bistatic.e_plane.shape, r["scattering"] == r.scattering, list(r.amplitude)
    ((2,), True, ['s1', 's2'])
    """

    __module__ = "cloak"

    def __init__(self, items: Mapping[str, Any] | None = None) -> None:
        """A dot in a name, as in "bistatic.co", makes a group."""
        for name, value in (items or {}).items():
            *groups, last = name.split(".")
            place = self
            for group in groups:
                place = vars(place).setdefault(group, Results())
            vars(place)[last] = value

    def keys(self) -> list[str]:
        return list(self)

    def items(self) -> list[tuple[str, Any]]:
        return [(name, vars(self)[name]) for name in self]

    def to_dict(self) -> dict[str, Any]:
        """The same as nested dictionaries."""
        return {name: own.to_dict() if isinstance(own := self[name], Results) else own for name in self}

    def __getattr__(self, name: str) -> Any:
        if name == "yield_":
            return getattr(self, "yield")
        if name.startswith("_"):
            raise AttributeError(name)
        advice = f"they are {', '.join(self)}"
        if name in _ASKED_BY and "amplitude" not in vars(self) or _ASKED_BY.get(name, "angles") != "angles":
            advice = f"ask for it with {_ASKED_BY[name]}"
        raise AttributeError(f"{name} is not among these results; {advice}")

    def __getitem__(self, name: str) -> Any:
        place: Any = self
        try:
            for part in name.split("."):
                place = getattr(place, part)
        except AttributeError as problem:
            raise KeyError(str(problem)) from None
        return place

    def __iter__(self) -> Iterator[str]:
        return (name for name in vars(self) if not name.startswith("_"))

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError(f"these are several results; choose one of {', '.join(self)}")

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        rows = list(self._rows(""))
        width = max((len(name) for name, _ in rows), default=0)
        return "\n".join([type(self).__name__, *(f"  {name:{width}}  {text}" for name, text in rows)])

    def _rows(self, prefix: str) -> Iterator[tuple[str, str]]:
        for name in self:
            value = vars(self)[name]
            if isinstance(value, Results):
                yield from value._rows(f"{prefix}{name}.")
            else:
                yield prefix + name, _brief(value)


def _brief(value: Any) -> str:
    if isinstance(value, (float, complex)):
        return f"{value:.6g}"
    if hasattr(value, "dims"):
        return "labelled (" + ", ".join(f"{dim}: {size}" for dim, size in value.sizes.items()) + ")"
    if isinstance(value, np.ndarray) and value.ndim:
        ends = [value.flat[k] for k in (range(value.size) if value.size <= 4 else (0, 1, -1))]
        texts = [_brief(end.item() if isinstance(end, np.generic) else end) for end in ends]
        if value.size > 4:
            texts.insert(2, "...")
        return f"[{', '.join(texts)}]" + (
            f"  shape {value.shape}" if value.ndim > 1 or value.size > 4 else ""
        )
    text = str(value).replace("\n", " ")
    return text if len(text) <= 100 else text[:97] + "..."
