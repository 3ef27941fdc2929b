"""Searches for the best design."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _native
from ._commands import also_for_files
from ._design import Design, Parameter, Tolerance, as_parameters, keywords_of
from ._errors import Error, warn
from ._quantity import Quantity, Wanted
from ._results import Results
from ._studies import band_numbers
from ._subject import Subject, subject_of
from ._work import Progress, Work


@dataclass(frozen=True)
class Objective:
    """A quantity at every combination of some frequencies, polarisations and angles.

    `of` is a `Quantity`, the name of one, or your own function of a `Response`, which has no bare body.
    `goal` is
    "minimize" or "maximize", and `combine` takes the "mean" or the "worst" of all the values. With
    a `Tolerance`, each value is the one to be expected under those errors.
    """

    frequency: ArrayLike | None = None
    polarization: Any = None
    _: KW_ONLY
    wavelength: ArrayLike | None = None
    theta: ArrayLike | None = None
    of: Wanted | None = None
    goal: str = "minimize"
    combine: str = "mean"
    tolerance: Tolerance | None = None

    def _build(self, subject: Subject) -> _native.Objective:
        _inputs.expect("tolerance", self.tolerance, Tolerance)
        errors = None if self.tolerance is None else self.tolerance._build()
        quantity = subject.quantity(self.of)
        return _native.Objective.of(subject.waves(), quantity, self.goal, self.combine, errors)


@dataclass(frozen=True)
class WidestBand:
    """The relative width that `bandwidth` finds, with a cap of `max_scattering` at the frequency itself."""

    frequency: float | None = None
    polarization: Any = None
    _: KW_ONLY
    wavelength: float | None = None
    theta: float | None = None
    max_scattering: float | None = None
    of: Wanted | None = None
    min_gain: float | None = None
    limit: float | None = None
    goal: str = "minimize"
    resolution: float = 1e-5
    range: float = 2.0

    def _build(self, subject: Subject) -> _native.Objective:
        numbers = band_numbers(self.resolution, self.min_gain, self.range, self.limit)
        quantity = subject.quantity(self.of)
        return _native.Objective.widest_band(
            subject.one_wave(), quantity, self.goal, numbers, self.limit, self.max_scattering
        )


@dataclass(frozen=True)
class Constraint:
    """Limits that the best design must keep, without manufacturing errors.

    `of` is a function of the parameters, which gets those that it names as keywords. Or it is a
    `Quantity` or the name of one, which is taken under the objective's waves, except for the parts
    that are given here. Each of its values must keep the limits, unless `combine` is "mean".

    Examples
    --------
    >>> disc = cloak.Constraint(lambda x, y: x * x + y * y, max=2)
    >>> best = cloak.optimize(lambda x, y: x + y, parameters={"x": (-3, 3), "y": (-3, 3)}, constraints=[disc])
    >>> print(f"{best.objective:.4f}", best.constraints.met)
    -2.0000 [ True]
    """

    of: Callable[..., float] | Quantity | str
    _: KW_ONLY
    min: float | None = None
    max: float | None = None
    frequency: ArrayLike | None = None
    wavelength: ArrayLike | None = None
    polarization: Any = None
    theta: ArrayLike | None = None
    combine: str = "worst"

    def _build(self, parameters: Mapping[str, Parameter], design: Any, objective: Any) -> _native.Constraint:
        limits = _inputs.maybe_real("min", self.min), _inputs.maybe_real("max", self.max)
        wave = [self.frequency, self.wavelength, self.polarization, self.theta]
        if callable(self.of):
            if any(part is not None for part in wave) or self.combine != "worst":
                raise Error("constraints: a function of the parameters has no waves to give or to combine")
            return _native.Constraint.on_parameters(_of_values(self.of, parameters), *limits)
        if objective is None:
            raise Error("constraints: a quantity needs a Design; give a function of the parameters")
        if self.frequency is None and self.wavelength is None:
            wave[:2] = objective.frequency, objective.wavelength
        polarization = objective.polarization if self.polarization is None else self.polarization
        theta = objective.theta if self.theta is None else self.theta
        subject = subject_of(design, wave[0], wave[1], polarization, theta, None)
        quantity = subject.quantity(self.of)
        _inputs.words(combine=self.combine)
        return _native.Constraint.on_quantity(
            quantity, *limits, subject.waves(), subject.sphere, self.combine
        )


def _of_values(function: Callable[..., float], parameters: Mapping[str, Parameter]) -> Callable[..., float]:
    """Gives a constraint's function only the parameters that it names."""
    keywords, taken = keywords_of(parameters), inspect.signature(function).parameters.values()
    takes_all = any(one.kind is one.VAR_KEYWORD for one in taken)
    for one in taken:
        if one.name not in parameters and one.default is one.empty and one.kind is not one.VAR_KEYWORD:
            raise Error(f"constraints: {one.name!r} is not one of the parameters {', '.join(parameters)}")
    names = [name for name in parameters if takes_all or any(one.name == name for one in taken)]

    def value(values: list[float]) -> float:
        given = keywords(values)
        return _inputs.real("a constraint's value", function(**{name: given[name] for name in names}))

    return value


@dataclass(frozen=True, kw_only=True)
class Swarm:
    """The settings of the particle swarms, as in a design file's `optimize.swarm`."""

    particles: int | None = None
    walls: str = "invisible"
    first_inertia: float = 0.9
    last_inertia: float = 0.4
    cognitive: float = 1.5
    social: float = 1.5
    max_velocity: float | None = None
    min_velocity: float | None = None
    neighbours: int = 5
    refreshing_gap: int = 7

    def _build(self) -> _native.Swarm:
        return _native.Swarm.of(
            _inputs.maybe_count("particles", self.particles),
            self.walls,
            self.first_inertia,
            self.last_inertia,
            self.cognitive,
            self.social,
            self.max_velocity,
            self.min_velocity,
            _inputs.count("neighbours", self.neighbours),
            _inputs.count("refreshing_gap", self.refreshing_gap),
        )


def _aimed(design: Design, objective: Any, accuracy: float | None) -> tuple[Subject, _native.Objective]:
    if not isinstance(design, Design) or not isinstance(objective, (Objective, WidestBand)):
        raise Error("give a Design, and an Objective or a WidestBand, such as cloak.Objective(frequency=1e9)")
    wave = objective.frequency, objective.wavelength, objective.polarization, objective.theta
    subject = subject_of(design, *wave, accuracy)
    return subject, objective._build(subject)


@also_for_files("optimize")
def optimize(
    design: Design | Callable[..., float],
    objective: Objective | WidestBand | None = None,
    *,
    parameters: Mapping[str, Any] | None = None,
    goal: str | None = None,
    method: str = "auto",
    seed: int = 1,
    max_evaluations: int | None = None,
    max_seconds: float | None = None,
    target: float | None = None,
    patience: int | None = None,
    optima: int = 5,
    swarm: Swarm | None = None,
    constraints: Constraint | Sequence[Constraint] = (),
    accuracy: float | None = None,
    threads: int = 0,
    progress: Progress = None,
) -> Results:
    """Searches the parameters that have bounds or choices, globally.

    Give a `Design` and an objective. Or give any function, which gets each of `parameters` as a
    keyword, and a `goal`. With a design file or a dict, this runs `cloak optimize`, and takes the
    keywords of `solve`.

    Parameters
    ----------
    method : "auto", "pso", "local_pso" or "clpso"
        The first makes many local descents on exact gradients. The others are particle swarms.
    seed, max_evaluations, max_seconds, target, patience, optima, swarm
        As in a design file's `optimize` block.
    constraints : list of Constraint
        Limits on functions of the parameters, or on quantities.

    Returns
    -------
    Results
        The best `objective` and its `parameters`; other good `optima`; the `history`; and why it
        came to a `stop`. It is `exhaustive` if every combination of the choices was tried.
        `constraints` has each one's `value`, and whether it is `met`.

    Examples
    --------
    The coat that hides a thin glass fibre best:

    >>> def fibre(eps):
    ...     glass, coat = cloak.Isotropic(eps=3), cloak.Isotropic(eps)
    ...     return cloak.Scatterer("cylinder", (0.02, glass), [(0.025, coat)])
    >>> design = cloak.Design({"eps": (-10, -0.1)}, fibre)
    >>> best = cloak.optimize(design, cloak.Objective(wavelength=1.0))
    >>> print(f"{best.parameters.eps:.1f}", design.at(**best.parameters).gain(wavelength=1.0) > 1000)
    -2.6 True
    """
    _inputs.expect("swarm", swarm, Swarm)
    _inputs.words(method=method)
    max_seconds, target = _inputs.maybe_real("max_seconds", max_seconds), _inputs.maybe_real("target", target)
    if swarm is not None and method == "auto":
        warn("swarm: it is ignored by the method auto")
    limits: list[Any] = list(constraints) if isinstance(constraints, (list, tuple)) else [constraints]
    if not all(isinstance(one, Constraint) for one in limits):
        raise Error("constraints: give a list such as [cloak.Constraint('gain', min=1, polarization='TE')]")
    if callable(design):
        if objective is not None or parameters is None:
            raise Error("optimize: a function takes parameters={...}, and no objective")
        given = as_parameters(parameters)
    else:
        if parameters is not None or goal is not None:
            raise Error("optimize: the Design has the parameters, and the objective has the goal")
        (subject, aim), given = _aimed(design, objective, accuracy), dict(design.parameters)
        accuracy = subject.accuracy
    search = _native.Search.of(
        method,
        _inputs.count("seed", seed, 0, 2**64 - 1),
        _inputs.maybe_count("max_evaluations", max_evaluations),
        max_seconds,
        target,
        _inputs.maybe_count("patience", patience),
        _inputs.count("optima", optima, 1),
        (swarm or Swarm())._build(),
        [one._build(given, design, objective) for one in limits],
    )
    with Work("optimize", threads, progress, 1e-10 if accuracy is None else accuracy) as work:
        if callable(design):
            function, keywords = design, keywords_of(given)
            found = _native.optimize_function(
                [one._build(name) for name, one in given.items()],
                lambda values: _inputs.real("its value", function(**keywords(values))),
                goal or "minimize",
                search,
                work,
            )
        else:
            found = _native.optimize(subject.native, aim, search, work)
            subject.warn(found["parameters"])
            subject.check_accuracy(found["parameters"])
    if first := found.pop("first_failure"):
        warn(
            f"{found['failed']} of {found['evaluations']} candidates could not be solved. The first: {first}"
        )
    kept = found.pop("constraints")
    if broken := [str(k + 1) for k, (_, met) in enumerate(kept) if not met]:
        warn(
            f"no candidate met every constraint; the one that came nearest breaks number {', '.join(broken)}"
        )
    elif not found["feasible"]:
        warn("no candidate had a band and met max_scattering; this is the one that came nearest")
    if kept:
        found["constraints.value"] = np.array([value for value, _ in kept])
        found["constraints.met"] = np.array([met for _, met in kept])
    others, history = found.pop("optima"), found.pop("history")
    best = zip(given.items(), found["parameters"], strict=True)
    found["parameters"] = Results({name: one._shown(value) for (name, one), value in best})
    found["optima.objective"] = np.array([value for value, _ in others])
    found["optima.parameters"] = Results(
        {
            name: np.array([one._shown(values[k]) for _, values in others])
            for k, (name, one) in enumerate(given.items())
        }
    )
    found["history.evaluations"] = np.array([evaluations for evaluations, _ in history])
    found["history.objective"] = np.array([value for _, value in history])
    return Results(found)


def evaluate(
    design: Design,
    objective: Objective | WidestBand,
    values: Mapping[str, float | str] | None = None,
    *,
    accuracy: float | None = None,
) -> float:
    """The objective as a search sees it, at `values` or else the nominal ones."""
    subject, aim = _aimed(design, objective, accuracy)
    with Work("evaluate", 0, False, subject.accuracy) as work:
        return _native.evaluate(subject.native, aim, design._values(values), work)
