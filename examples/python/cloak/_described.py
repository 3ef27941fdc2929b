"""The base of the classes that describe something for the extension to build."""

from __future__ import annotations

from functools import cached_property
from typing import Any


class Described:
    """What is built is kept for the next use, and is left out of pickles and copies."""

    def _build(self) -> Any:
        raise NotImplementedError

    @cached_property
    def _built(self) -> Any:
        return self._build()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_built"}
