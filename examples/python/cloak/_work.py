"""Threads, accuracy and the display of progress, which every long call takes."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import TypeAlias

from . import _inputs, _native
from ._errors import Error

#: None shows a bar in a terminal or a notebook, True anywhere, and False nowhere.
#: A function gets (done, total), and may raise to stop the work.
Progress: TypeAlias = "bool | Callable[[int, int], object] | None"


def _is_watched() -> bool:
    """A notebook shows standard error as it comes, as a terminal does."""
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__)


class Work:
    """A context that gives the extension's settings, and clears its bar at the end."""

    __slots__ = ("_drawn", "_forced", "_name", "_native", "_start")

    def __init__(
        self,
        name: str,
        threads: int = 0,
        progress: Progress = None,
        accuracy: float = 1e-10,
        conditioning: bool = False,
    ) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise Error("progress: it must be True, False, None or a function of (done, total)")
        self._name, self._forced, self._drawn, self._start = name, progress is True, 0, 0.0
        report = progress if callable(progress) else None if progress is False else self._draw
        self._native: _native.Work | None = _native.Work(
            _inputs.count("threads", threads), _inputs.real("accuracy", accuracy), bool(conditioning), report
        )

    def __enter__(self) -> _native.Work:
        native, self._native = self._native, None  # It refers to this object, and must not be kept.
        assert native is not None
        return native

    def __exit__(self, *_: object) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn + "\r", end="", file=sys.stderr, flush=True)

    def _draw(self, done: int, total: int) -> None:
        self._start = self._start or time.monotonic()
        spent = time.monotonic() - self._start
        if spent < 0.4 or not (self._forced or _is_watched()):
            return
        line = f"{self._name} {done}"
        if total:
            share = min(done / total, 1)
            line = f"{self._name} [{'#' * int(30 * share):.<30}] {int(100 * share)} %"
            if share > 0:
                line += f", up to {spent * (1 - share) / share + 1:.0f} s left"
        self._drawn = max(self._drawn, len(line))
        print("\r" + line.ljust(self._drawn), end="", file=sys.stderr, flush=True)
