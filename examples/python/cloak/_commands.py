"""The program's commands, for design files and for dicts of the same keys."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _inputs, _native
from ._cluster import Cluster, LoadedCluster
from ._errors import Error, warn
from ._json import design_text, results_of
from ._response import Posed
from ._results import Results
from ._scatterer import Body
from ._sources import Beam, Dipole, LineSource, Sources
from ._work import Progress, Work

#: The name of a design file, or a dict with the same keys.
Source: TypeAlias = "str | os.PathLike[str] | Mapping[str, Any]"

_SOURCES = (str, os.PathLike, Mapping)


def _settings(changes: Mapping[str, Any] | None) -> list[str]:
    if not isinstance(changes, (Mapping, Results, type(None))):
        raise Error("set: give a dict, such as {'frequency': '9 GHz'}")
    return [
        f"{key}={value if isinstance(value, str) else design_text(value, None)}"
        for key, value in dict(changes or {}).items()
    ]


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in ("json", "csv", "output", "help"):
            raise Error(f"{name}: the results are returned, and this option is the program's alone")
        if isinstance(value, (bool, np.bool_)):
            flags += [flag] if value else []
        elif isinstance(value, (list, tuple)):
            flags.append(f"{flag}={','.join(map(str, value))}")
        elif value is not None:
            flags.append(f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
    return flags


def _run(name: str, arguments: list[str], design: str | None, progress: Progress) -> bytes:
    with Work(name, 0, progress) as work:
        status, out, notes, refusal = _native.run_command([name, *arguments], design, work)
    warn(note.removeprefix("warning: ") for note in (notes[:-1] if status else notes))
    if status:
        raise refusal or OSError(notes[-1])
    return out


def command(
    name: str,
    design: Source,
    /,
    set: Mapping[str, Any] | None = None,
    progress: Progress = None,
    **options: Any,
) -> Results:
    if not isinstance(design, _SOURCES):
        raise Error(f"{name}: give the name of a design file, or a dict, not {design!r:.60}")
    text = design_text(design) if isinstance(design, Mapping) else None
    file = "-" if isinstance(design, Mapping) else os.fspath(design)
    if "\n" in file:
        raise Error(f"{name}: this is the text of a design; write it to a file, and give that file's name")
    for key in ("frequency", "wavelength", "theta", "polarization"):
        if key in options:
            raise Error(f"{key}: a design has its own; change it with set={{...}}, or use cloak.load(design)")
    if text is None and file.startswith("-"):
        file = os.path.join(os.curdir, file)
    arguments = [file, "--json", *(f"--set={one}" for one in _settings(set)), *_flags(options)]
    return results_of(_run(name, arguments, text, progress))


def also_for_files(name: str) -> Callable[[Callable[..., Results]], Callable[..., Results]]:
    """Lets a study of objects run the command of its name, when it is given a file or a dict."""

    def decorate(study: Callable[..., Results]) -> Callable[..., Results]:
        @functools.wraps(study)
        def either(design: Any, *arguments: Any, **options: Any) -> Results:
            if not isinstance(design, _SOURCES):
                return study(design, *arguments, **options)
            if arguments:
                raise Error(f"{name}: a design file takes keywords only; change it with set={{...}}")
            return command(name, design, **options)

        return either

    return decorate


def solve(design: Source | Body | Cluster, **options: Any) -> Any:
    """Runs `cloak solve` on a design file, or on a dict with the same keys.

    Parameters
    ----------
    design : str, path or dict
        In a dict, numbers are SI, and text may have units. An object is passed to its own `solve`.
    set : dict, optional
        Changes to the design, as with `--set`, such as {"frequency": "9 GHz", "layers.2.radius": 0.02}.
    progress : bool or callable, optional
    **options
        Any other option of the command, such as plot="pattern.png", polar=True or threads=1.

    Returns
    -------
    Results
        What `--json` prints, with arrays for lists. A list of objects, such as `fields`, is one
        object of arrays. Warnings are also raised as `CloakWarning`.

    Examples
    --------
    >>> core = {"radius": "2.71 cm", "material": "pec"}
    >>> rod = {"geometry": "cylinder", "frequency": "8.5 GHz", "core": core}
    >>> tm, te = cloak.solve(rod), cloak.solve(rod, set={"polarization": "TE"})
    >>> print(f"{tm.scattering:.4f} {te.scattering:.4f}")
    0.1271 0.0898
    """
    return (
        design.solve(**options)
        if isinstance(design, (Body, Cluster))
        else command("solve", design, **options)
    )


def field(design: Source, **options: Any) -> Results:
    """Runs `cloak field`, with the keywords of `solve`. Each array of `fields` is [row, column, 3]."""
    found = command("field", design, **options)
    for name in found.fields:
        vars(found.fields)[name] = found.fields[name].reshape(found.rows, found.columns, 3)
    return found


def layers(design: Source, **options: Any) -> Results:
    """Runs `cloak layers`, with the keywords of `solve`."""
    return command("layers", design, **options)


def new(kind: str) -> str:
    """The text of a starting file, such as "schurig" or "nanoshell".

    >>> cloak.new("sphere").count("geometry: sphere")
    1
    """
    if not kind or kind.startswith("-"):
        raise Error("new: give a kind, such as 'schurig'")
    return _run("new", [kind], None, False).decode()


class Loaded(Body):
    """The body of a design. Its wave and its accuracy are the defaults of `solve` and of the studies."""

    def __init__(self, source: tuple[bytes, str, str, list[str]], read: tuple[Any, ...]) -> None:
        self._source, name = source, source[1]
        built, frequency, wave, accuracy, conditioning, warnings, averages, _, sources = read
        vars(self)["_built"] = built
        self.geometry = "sphere" if built.is_sphere() else "cylinder"
        self._own: tuple[float, _inputs.Wave, float, bool] = frequency, wave, accuracy, conditioning
        warn(warnings)
        if averages:
            warn(f"{name}: its distribution is left out, as this is one body; cloak.solve takes the mean")
        self._sources = tuple(self._source_from(*numbers) for numbers in sources)

    def _source_from(
        self, beam: bool, magnetic: bool, at: Any, direction: Any, waist: float, strength: complex
    ) -> LineSource | Dipole | Beam:
        kind = "magnetic" if magnetic else "electric"
        if self.geometry == "sphere":
            return Dipole(at, direction, type=kind, strength=strength)
        if beam:
            return Beam(waist, at[:2], polarization="TM" if self._own[1][0] else "TE", strength=strength)
        return LineSource(at[:2], type=kind, strength=strength)

    def _own_sources(self) -> Sources | None:
        return self._sources or None

    def __repr__(self) -> str:
        return f"<the {self.geometry} of {self._source[1]}, radius {self.radius:.6g} m>"

    def _defaults(self) -> Posed:
        return Posed(self, *self._own)

    def _build(self) -> Any:
        return _native.load_design(*self._source)[0]


def load(design: Source, set: Mapping[str, Any] | None = None) -> Any:
    """The body of a design file or of a dict, with the methods of a `Scatterer`. With `bodies` it is a
    `Cluster`.

    The design's own wave or source is the default of `solve`. `set` is as in `cloak.solve`.

    Examples
    --------
    >>> core = {"radius": "1 um", "material": {"n": 1.5}}
    >>> bead = cloak.load({"geometry": "sphere", "wavelength": "1 um", "core": core})
    >>> bead.solve().fields([0, 0, 2e-6]).E.shape
    (3,)
    """
    source = design_source(design, set)
    read = _native.load_design(*source)
    if not read[-2]:
        return Loaded(source, read)
    cluster = LoadedCluster(*source)
    if "distribution" in cluster._design.varied:
        warn(f"{source[1]}: its distribution is left out, as this is one cluster; cloak.solve takes the mean")
    return cluster


def design_source(design: Source, changes: Mapping[str, Any] | None) -> tuple[bytes, str, str, list[str]]:
    """Its text, its name, the folder of its material files, and the changes."""
    if not isinstance(design, _SOURCES):
        raise Error(f"give the name of a design file, or a dict, not {design!r:.60}")
    if isinstance(design, Mapping):
        return design_text(design).encode(), "the design", os.getcwd(), _settings(changes)
    path = os.fspath(design)
    return _native.read_text(path, True), path, os.path.dirname(os.path.abspath(path)), _settings(changes)
