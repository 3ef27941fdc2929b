"""Between Python's values and the text of the program: designs in, and JSON out."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._errors import Error
from ._results import Results

#: JSON writes a round number, such as a frequency, as it does a count. Only these are counts.
_COUNTS = "columns counts evaluations failed gradients layer modes n rows samples solves"


def design_text(value: Any, indent: int | None = 1) -> str:
    return json.dumps(value, default=_typed, ensure_ascii=False, indent=indent)


def _typed(value: Any) -> Any:
    """What JSON has no form for, as a design file writes it."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, complex):
        return f"{value.real!r}{value.imag:+}j"
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (Mapping, Results)):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise Error(f"a design holds numbers, text, lists and dicts, but not {value!r:.60}; use a Scatterer")


def results_of(text: bytes) -> Results:
    """Lists become arrays, and a list of objects becomes one object of arrays."""
    results: Results = _converted("", json.loads(text, object_hook=_complex_or_object))
    return results


def _complex_or_object(entries: dict[str, Any]) -> Any:
    if len(entries) == 2 and "re" in entries and "im" in entries:
        return complex(*(np.nan if part is None else part for part in entries.values()))
    return entries


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for item in value:
            yield from _leaves(item)
    elif value is not None:
        yield value


def _column(rows: Any, key: str, blank: Any) -> Any:
    if isinstance(rows, list):
        return [_column(row, key, blank) for row in rows]
    return blank if rows is None or rows.get(key) is None else rows[key]


def _converted(name: str, value: Any) -> Any:
    if name in ("warnings", "failures"):
        return value
    if isinstance(value, dict):
        return Results({key: _converted(key, own) for key, own in value.items()})
    first = next(_leaves(value), np.nan)
    if isinstance(first, dict):
        samples = {key: own for row in _leaves(value) for key, own in row.items() if own is not None}
        blanks = {key: np.full(np.shape(own), None).tolist() for key, own in samples.items()}
        return Results({key: _converted(key, _column(value, key, blank)) for key, blank in blanks.items()})
    if isinstance(first, (str, bool)):
        return np.array(value) if isinstance(value, list) else value
    array = np.array(value, complex if isinstance(first, complex) else float)
    if name in _COUNTS.split() and array.dtype == float and np.all(array == np.round(array)):
        array = array.astype(int)
    return array if array.ndim else array.item()
