"""The near field of a solved body, under any lighting."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _outputs
from ._errors import Error
from ._results import Results
from ._work import Progress, Work


class NearFields:
    """What the responses share."""

    radii: list[float]
    _native: Any
    _sphere: bool

    def fields(
        self, points: ArrayLike, part: str = "total", *, threads: int = 0, progress: Progress = None
    ) -> Results:
        """`E`, `eta0_H` and `poynting`, each with the shape of `points`.

        `part` is "total" or "scattered". A plane wave has 1 V/m.
        """
        _inputs.words(part=part)
        places = _inputs.points(points)
        arrays = _outputs.field_arrays(places.shape[:-1])
        self._before_fields(threads, progress)
        with Work("fields", threads, progress) as work:
            self._native.fields(places.reshape(-1, 3), part, arrays, work)
        return Results(dict(zip(_outputs.FIELDS, arrays, strict=True)))

    def field_map(
        self,
        plane: str | None = None,
        half_width: float | None = None,
        points_per_side: int = 301,
        part: str = "total",
        *,
        threads: int = 0,
        progress: Progress = None,
    ) -> Results:
        """The fields on a square through the centre, at [row, column], and `axis` along either side.

        The plane is "xy" (a cylinder's default), "xz" (a sphere's) or "yz". Its first axis runs
        along the rows. By default the square reaches twice the radius, or further to take in the
        sources. An infinite field is NaN.
        """
        plane = plane or ("xz" if self._sphere else "xy")
        reach = self._map_reach() if half_width is None else _inputs.real("half_width", half_width)
        if not 0 < reach < np.inf:
            raise Error("half_width: it must be positive and finite")
        side = _inputs.count("points_per_side", points_per_side, 2, 4096)
        arrays = _outputs.field_arrays((side, side))
        self._before_fields(threads, progress)
        with Work("fields", threads, progress) as work:
            self._native.field_map(plane, reach, side, part, arrays, work)
        found = {"plane": plane.lower(), "part": part.lower(), "axis": np.linspace(-reach, reach, side)}
        return Results(found | dict(zip(_outputs.FIELDS, arrays, strict=True)))

    def _before_fields(self, threads: int, progress: Progress) -> None:
        """A cluster solves again for them."""

    @property
    def _sheets(self) -> list[float]:
        """The radii at which they lie."""
        return list(self._native.sheet_radii())

    def _map_reach(self) -> float:
        return 2 * self.radii[-1]
