"""What a study is about: a design or a single body, under every combination of some waves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _inputs, _native, _outputs
from ._cluster import Cluster
from ._design import Design, keywords_of
from ._errors import Error, warn
from ._quantity import Quantity, Wanted, as_quantity
from ._scatterer import Body
from ._scene import Scene, Studied, as_studied
from ._work import Work


class Subject(NamedTuple):
    design: Design
    native: _native.Design
    sample: Body | Scene  #: Any one of the design's bodies.
    hertz: _inputs.Array
    incidences: list[_inputs.Wave]
    accuracy: float

    @property
    def sphere(self) -> bool:
        return self.sample.geometry == "sphere"

    @property
    def under_sources(self) -> bool:
        return isinstance(self.sample, Scene) and self.sample._plane_wave is None

    def waves(self) -> _native.Waves:
        return _native.Waves(self.hertz.ravel().tolist(), self.incidences)

    def one_wave(self) -> _native.Waves:
        if self.hertz.size * len(self.incidences) != 1:
            raise Error("a band is found around one frequency, under one wave")
        return self.waves()

    def quantity(self, of: Wanted | None) -> _native.Quantity:
        usual = "scattered" if self.under_sources else "scattering"
        return as_quantity(usual if of is None else of, self.sphere)._native

    def usual_results(self, angles: Any) -> dict[str, Quantity]:
        """What a sweep always gives, and what it gives at these angles."""
        cluster = _cluster_of(self.sample)
        if self.under_sources:
            wanted = {name: Quantity(name) for name in ("emitted", "radiated", "absorbed", "scattered")}
            wanted |= {} if angles is None else _outputs.source_patterns(self.sphere, angles)
        else:
            wanted = {name: Quantity(name) for name in _outputs.basics(self.sphere and cluster is None)}
            wanted |= {
                f"efficiencies.{name}": Quantity(name).efficiency() for name in _outputs.CROSS_SECTIONS
            }
            wanted |= {} if angles is None else _outputs.at_angles(self.sphere, angles)
        if cluster is None:
            return wanted
        wanted = {name: one for name, one in wanted.items() if not name.startswith("mueller.")}
        wanted["body_absorption"] = Quantity.body_absorption(0, len(cluster) - 1)
        return wanted | {"error_estimate": Quantity.error_estimate()}

    def warn(self, *cases: Sequence[float]) -> None:
        """Says where a sheet's model does not hold, in the bodies with these values of the parameters."""
        found: dict[str, str] = {}
        for values in cases:
            try:
                body = as_studied(self.design.build(**keywords_of(self.design.parameters)(values)))
            except Error:
                continue  # The study reports it.
            for message in body._warnings(self.hertz.ravel().tolist(), self.incidences):
                found.setdefault(_sheet_named(message), message)
        warn(found.values())

    def check_accuracy(self, values: list[float]) -> None:
        """Warns if the design is a cluster that misses the accuracy at these values."""
        if _cluster_of(self.sample) is None:
            return
        errors = np.empty(self.hertz.size * len(self.incidences))
        of = [Quantity.error_estimate()._native]
        with Work("check", 0, False, self.accuracy) as work:
            self.native.sweep(values, self.waves(), [], [], (1e-6, None), of, [errors], work)
        self.warn_of_error(errors)

    def warn_of_error(self, estimates: _inputs.Array | float) -> None:
        if (worst := np.nanmax(estimates, initial=0)) > self.accuracy:
            warn(
                f"the cluster reached an estimated error of {worst:.1e}, short of the accuracy "
                f"{self.accuracy:g}. Raise max_order, or part any bodies that nearly touch"
            )


def _sheet_named(message: str) -> str:
    """The start of a warning, up to the end of the sheet's name. In a cluster its body's name comes first."""
    return message[: message.find(":", message.find("sheet"))]


def _cluster_of(sample: Body | Scene) -> Cluster | None:
    return sample.body if isinstance(sample, Scene) and isinstance(sample.body, Cluster) else None


def subject_of(
    design: Design | Studied, frequency: Any, wavelength: Any, polarization: Any, theta: Any, accuracy: Any
) -> Subject:
    if isinstance(design, Cluster) and design.geometry == "cylinder":
        # The study's wave replaces one that came with the cluster.
        design = Scene(
            design, polarization=None if polarization is None else "TM", theta=None if theta is None else 90
        )
    elif isinstance(design, Cluster) and not _inputs.is_several(polarization) and np.ndim(theta) == 0:
        design, polarization, theta = Scene(design, polarization=polarization, theta=theta), None, None
    if isinstance(design, Design):
        native, sample = design._built
    elif isinstance(design, (Body, Cluster, Scene)):
        sample = as_studied(design)
        native = _native.Design.fixed(sample._built)
    else:
        raise Error(
            f"give a Design, a Scatterer, a Cluster, a Scene, a design file or a dict, not {design!r:.60}"
        )
    cluster = _cluster_of(sample)
    if isinstance(sample, Scene):
        sample._check_study(polarization, theta)
    if not isinstance(design, Design):
        body = sample.body if isinstance(sample, Scene) else sample
        if isinstance(body, Cluster):
            frequency = body._frequency(None, None) if frequency is None and wavelength is None else frequency
        elif body is sample:
            given = body._completed(frequency, wavelength, polarization, theta, accuracy)
            frequency, wavelength, polarization, theta, accuracy = given
        else:
            frequency, *_, accuracy = body._completed(frequency, wavelength, None, None, accuracy)
        design = Design({}, lambda: sample)
    hertz = _inputs.hertz(frequency, wavelength)
    if hertz.size == 0:
        raise Error("frequency: it needs at least one value")
    if accuracy is None:
        accuracy = 1e-10 if cluster is None else cluster._options().accuracy
    incidences = _inputs.waves(sample.geometry == "sphere", polarization, theta)
    return Subject(design, native, sample, hertz, incidences, accuracy)
