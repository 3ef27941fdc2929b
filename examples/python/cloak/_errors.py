"""The one exception and the one warning."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable
from typing import Any


class Error(ValueError):
    """Input that cloak refuses.

    Attributes
    ----------
    cause : str
        "invalid_input", "gain", "singular" or "limit".
    region : int or None
        0 for the core, and from 1 for the layers outward.
    index : tuple of int or None
        The point of an array at which it happened.

    Examples
    --------
    >>> try:
    ...     cloak.spheres([[1.0, 2.0], [1.0, 0.5]], n=[1.5, 1.2], wavelength=1.0)
    ... except cloak.Error as error:
    ...     print(error.cause, error.region, error.index)
    invalid_input 1 (1,)
    """

    __module__ = "cloak"

    def __init__(
        self,
        message: str,
        cause: str = "invalid_input",
        region: int | None = None,
        index: tuple[int, ...] | None = None,
    ) -> None:
        super().__init__(message)
        self.cause = cause
        self.region = region
        self.index = index

    def __reduce__(self) -> tuple[Any, ...]:
        return Error, (str(self), self.cause, self.region, self.index)


class CloakWarning(UserWarning):
    """Something that was given is not used, or a result may mislead."""

    __module__ = "cloak"


def warn(messages: str | Iterable[str]) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        level, frame = level + 1, frame.f_back
    for message in [messages] if isinstance(messages, str) else messages:
        warnings.warn(message, CloakWarning, stacklevel=level)
