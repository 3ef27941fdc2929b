"""The extension. It is private: every argument is positional, and results are written into arrays."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

from ._errors import Error

_Array: TypeAlias = NDArray[Any]
_Arrays: TypeAlias = Sequence[_Array]
_Failures: TypeAlias = tuple[int, list[tuple[int, Error]]]
_Limit: TypeAlias = float | None
_Count: TypeAlias = int | None
_Wave: TypeAlias = tuple[complex, complex, float]
_PlaneWave: TypeAlias = tuple[complex, complex, float, float]
_Slopes: TypeAlias = tuple[list[float], list[tuple[complex, complex]]]

version: str
speed_of_light: float
vacuum_impedance: float
vacuum_permittivity: float

def instruction_set() -> str: ...
def thread_count() -> int: ...

class Work:
    def __init__(
        self, threads: int, accuracy: float, conditioning: bool, progress: Callable[[int, int], object] | None
    ) -> None: ...

class Medium:
    def evaluate(self, hertz: _Array, convention: str, out: _Array, strict: bool, /) -> None: ...

class Table:
    def medium(self) -> Medium: ...
    def lowest(self) -> float: ...
    def highest(self) -> float: ...
    def warnings(self) -> list[str]: ...

def constant_medium(six: Sequence[complex], /) -> Medium: ...
def loss_tangent(six: Sequence[complex], of_eps: float, of_mu: float, /) -> Medium: ...
def dispersive(six: Sequence[tuple[complex, list[tuple[str, list[float]]], bool]], /) -> Medium: ...
def own_medium(at: Callable[[float], list[complex]], /) -> Medium: ...
def graded(profile: Callable[[float], Medium], knots: list[float], /) -> Medium: ...
def graded_table(samples: list[tuple[float, Medium]], /) -> Medium: ...
def fit_lorentz(value: float, hertz: float, ratio: float, loss: float, /) -> tuple[float, float, float]: ...
def fit_drude(value: float, hertz: float, eps_inf: float, loss: float, /) -> tuple[float, float, float]: ...
def electronvolts(energy: float, /) -> float: ...
def index_table(rows: list[tuple[float, float, float]], gain: str, /) -> Table: ...
def eps_mu_table(rows: list[tuple[float, complex, complex]], convention: str, gain: str, /) -> Table: ...
def parse_material(text: bytes, name: str, options: list[str], /) -> Table: ...
def read_text(path: str, is_design: bool, /) -> bytes: ...
def host_at(
    host: Medium, hertz: _Array, convention: str, ignore_loss: bool, out: _Array, strict: bool, /
) -> None: ...

class Sheet:
    def evaluate(
        self, hertz: _Array, inside: Medium, outside: Medium, convention: str, out: _Array, /
    ) -> None: ...

def constant_sheet(in_ohms: bool, phi: complex | None, z: complex | None, /) -> Sheet: ...
def circuit_sheet(
    in_series: bool, resistance: _Limit, inductance: _Limit, capacitance: _Limit, /
) -> Sheet: ...
def grid_sheet(kind: str, period: float, gap: _Limit, width: _Limit, along: str, /) -> Sheet: ...
def graphene(chemical_potential: float, tau: float, temperature: float, /) -> Sheet: ...
def table_sheet(in_ohms: bool, rows: Sequence[tuple[float, complex]], convention: str, /) -> Sheet: ...
def parse_sheet_table(text: bytes, name: str, unit: str, in_ohms: bool, /) -> list[tuple[float, complex]]: ...
def sheet_axes(phi: Sheet | None, z: Sheet | None, /) -> Sheet: ...
def own_sheet(at: Callable[[float], Sheet], /) -> Sheet: ...

class Cloak:
    @staticmethod
    def of(radius: float, layers: _Count, virtual_radius: float, spacing: str, /) -> Cloak: ...
    def set_transform(self, name: str, exponent: float, map: object, material: object, /) -> None: ...
    def set_pairs(self, order: str | None, made_for: str, sample: str, ratio: float, /) -> None: ...
    def set_sheet(self, sheet: Sheet, /) -> None: ...
    def set_dispersion(self, model: str, hertz: float, ratio: float, loss: float, /) -> None: ...

class Body:
    @staticmethod
    def of(
        sphere: bool,
        regions: list[tuple[float, Medium, Sheet | None]],
        conductor: str | None,
        host: Medium,
        ignore_host_loss: bool,
        convention: str,
        allow_gain: bool,
        cloak: Cloak | None,
        /,
    ) -> Body: ...
    def is_sphere(self) -> bool: ...
    def radius(self) -> float: ...
    def bare(self) -> Body: ...
    def warnings(self, hertz: float, wave: _Wave, /) -> list[str]: ...
    def stack(self, hertz: float, samples: int, /) -> tuple[float, float, str | None, list[Any]]: ...

class Quantity:
    def size(self) -> int: ...
    def is_complex(self) -> bool: ...
    def uses_bare(self) -> bool: ...

class Response:
    @staticmethod
    def of(body: Body, hertz: float, wave: _Wave, work: Work, /) -> Response: ...
    def summary(self) -> tuple[float, float, float, float, int, float, float, list[float]]: ...
    def is_sphere(self) -> bool: ...
    def sheet_radii(self) -> list[float]: ...
    def read(self, of: list[Quantity], out: _Arrays, bare: list[Response], /) -> None: ...
    def fields(self, points: _Array, part: str, out: _Arrays, work: Work, /) -> None: ...
    def field_map(
        self, plane: str, reach: float, side: int, part: str, out: _Arrays, work: Work, /
    ) -> None: ...

class Source:
    @staticmethod
    def line(position: Sequence[float], type: str, strength: complex, /) -> Source: ...
    @staticmethod
    def dipole(
        position: Sequence[float], along: Sequence[float], type: str, strength: complex, /
    ) -> Source: ...
    @staticmethod
    def beam(waist: float, focus: Sequence[float], polarization: str, strength: complex, /) -> Source: ...

class SourceResponse:
    @staticmethod
    def of(body: Body, hertz: float, sources: list[Source], work: Work, /) -> SourceResponse: ...
    def summary(
        self,
    ) -> tuple[float, float, float, float, int, float, list[float], list[float], list[str]]: ...
    def sheet_radii(self) -> list[float]: ...
    def read(self, of: list[Quantity], out: _Arrays, bare: list[SourceResponse], /) -> None: ...
    def pattern(
        self, angles: _Array, azimuths: _Array, part: str, directivity: bool, out: _Array, /
    ) -> None: ...
    def impedance_change(self, source: int, /) -> complex: ...
    def fields(self, points: _Array, part: str, out: _Arrays, work: Work, /) -> None: ...
    def field_map(
        self, plane: str, reach: float, side: int, part: str, out: _Arrays, work: Work, /
    ) -> None: ...

class ClusterOptions:
    @property
    def accuracy(self) -> float: ...
    def changed(
        self, accuracy: _Limit, solver: str | None, max_order: _Count, max_iterations: _Count, /
    ) -> ClusterOptions: ...

class Cluster:
    @staticmethod
    def of(sphere: bool, members: list[tuple[Body, _Array, str]], /) -> Cluster: ...
    def is_sphere(self) -> bool: ...
    def members(self) -> list[tuple[str, float, list[list[float]]]]: ...
    def bare(self) -> Cluster: ...
    def warnings(self, hertz: float, /) -> list[str]: ...
    def stack(
        self, hertz: float, /
    ) -> tuple[
        float, float, bool, list[tuple[str, list[tuple[float, list[complex], bool, list[complex]]]]]
    ]: ...
    def orientation_average(
        self, hertz: float, options: ClusterOptions, work: Work, /
    ) -> tuple[float, float, float, list[float], float, list[str]]: ...
    def tmatrix(
        self,
        hertz: float,
        orders: int,
        options: ClusterOptions,
        index: int,
        count: int,
        storage: Callable[[int], _Array],
        work: Work,
        /,
    ) -> tuple[_Array, int, float, float, list[str]]: ...

class ClusterResponse:
    @staticmethod
    def of(
        cluster: Cluster,
        hertz: float,
        wave: _PlaneWave | None,
        sources: list[Source],
        options: ClusterOptions,
        work: Work,
        /,
    ) -> ClusterResponse: ...
    def summary(self) -> tuple[list[float], list[float], list[int], int, int, float, list[str]]: ...
    def pattern(
        self, angles: list[float], azimuths: list[float], part: str, directivity: bool, work: Work, /
    ) -> list[float]: ...
    def read(
        self,
        of: list[Quantity],
        out: _Arrays,
        bare: list[ClusterResponse],
        options: ClusterOptions,
        work: Work,
        /,
    ) -> None: ...
    def impedance_change(self, source: int, work: Work, /) -> complex: ...
    def field_error(self, work: Work, /) -> tuple[float, list[str]]: ...
    def fields(self, points: _Array, part: str, out: _Arrays, work: Work, /) -> None: ...
    def field_map(
        self, plane: str, reach: float, side: int, part: str, out: _Arrays, work: Work, /
    ) -> None: ...

def load_cluster(
    text: bytes, name: str, folder: str, settings: list[str], /
) -> tuple[Cluster, float, _PlaneWave, list[Source], ClusterOptions, list[str], list[float], list[str]]: ...
def decay_rates(body: Body, hertz: _Array, radii: _Array, type: str, out: _Array, work: Work, /) -> None: ...

class Gradient:
    @staticmethod
    def of(body: Body, hertz: float, wave: _Wave, work: Work, /) -> Gradient: ...
    def by_variable(
        self, region: int, variable: str, direction: complex, angles: list[float], /
    ) -> _Slopes: ...
    def by_frequency(self, angles: list[float], /) -> _Slopes: ...

class Problems:
    shape: list[int]
    regions: int
    first_material: int
    @staticmethod
    def of(
        sphere: bool,
        radii: _Array,
        n: _Arrays,
        eps: _Arrays,
        mu: _Arrays,
        sheets: Sequence[_Array | None],
        spectral: _Array,
        is_wavelength: bool,
        host: _Arrays,
        wave: _Arrays,
        conductor: str | None,
        convention: str,
        allow_gain: bool,
        /,
    ) -> Problems: ...
    def solve(
        self,
        out: _Arrays,
        angles: list[float],
        derivatives: Sequence[tuple[str, _Arrays]],
        keeps_going: bool,
        work: Work,
        /,
    ) -> _Failures: ...
    def read(self, of: list[Quantity], out: _Arrays, keeps_going: bool, work: Work, /) -> _Failures: ...
    def fields(
        self, points: _Array, part: str, out: _Arrays, keeps_going: bool, work: Work, /
    ) -> _Failures: ...

def one_sphere(
    radius: float, n: complex, wavelength: float, host: float, physics: bool, keys: tuple[str, ...], /
) -> dict[str, float]: ...

class Parameter:
    @staticmethod
    def of(
        name: str,
        min: float,
        max: float,
        scale: str,
        listed: list[float],
        names: list[str],
        /,
        *value_spreads_and_step: _Limit,
    ) -> Parameter: ...

class Tolerance:
    @staticmethod
    def of(spread: float, distribution: str, samples: _Count, seed: int, /) -> Tolerance: ...

class Distribution:
    @staticmethod
    def of(name: str, kind: str, numbers: list[list[float]], min: _Limit, max: _Limit, /) -> Distribution: ...

class Waves:
    def __init__(self, hertz: list[float], incidences: list[_Wave], /) -> None: ...

class Scene:
    @staticmethod
    def of_body(body: Body, sources: list[Source], /) -> Scene: ...
    @staticmethod
    def of_cluster(
        cluster: Cluster,
        wave: tuple[complex, complex, float, float] | None,
        sources: list[Source],
        options: ClusterOptions,
        /,
    ) -> Scene: ...

class Design:
    @staticmethod
    def of_scenes(
        sphere: bool, parameters: list[Parameter], build: Callable[[list[float]], Scene], /
    ) -> Design: ...
    @staticmethod
    def built(
        sphere: bool, parameters: list[Parameter], build: Callable[[list[float]], Body], /
    ) -> Design: ...
    @staticmethod
    def fixed(body: Body | Scene, /) -> Design: ...
    def take_roughest(self) -> float: ...
    def sweep(
        self,
        nominal: list[float],
        waves: Waves,
        swept: list[tuple[str, list[float]]],
        distribution: list[Distribution],
        averaging: tuple[float, _Count],
        of: list[Quantity],
        out: _Arrays,
        work: Work,
        /,
    ) -> tuple[_Failures, list[float], list[int]]: ...
    def tolerance_study(
        self,
        nominal: list[float],
        waves: Waves,
        errors: Tolerance,
        of: Quantity,
        limit: _Limit,
        combine: str,
        goal: str,
        shares: list[float],
        bins: int,
        work: Work,
        /,
    ) -> dict[str, Any]: ...

def bandwidth(
    body: Body | Scene, wave: Waves, of: Quantity, limit: _Limit, goal: str, band: list[float], work: Work, /
) -> dict[str, Any]: ...

class Swarm:
    @staticmethod
    def of(particles: _Count, walls: str, /, *numbers: _Limit) -> Swarm: ...

class Constraint:
    @staticmethod
    def on_parameters(
        function: Callable[[list[float]], float], min: _Limit, max: _Limit, /
    ) -> Constraint: ...
    @staticmethod
    def on_quantity(
        of: Quantity, min: _Limit, max: _Limit, waves: Waves, sphere: bool, combine: str, /
    ) -> Constraint: ...

class Search:
    @staticmethod
    def of(
        method: str,
        seed: int,
        max_evaluations: _Count,
        max_seconds: _Limit,
        target: _Limit,
        patience: _Count,
        optima: int,
        swarm: Swarm,
        constraints: list[Constraint],
        /,
    ) -> Search: ...

class Objective:
    @staticmethod
    def of(waves: Waves, of: Quantity, goal: str, combine: str, errors: Tolerance | None, /) -> Objective: ...
    @staticmethod
    def widest_band(
        wave: Waves, of: Quantity, goal: str, band: list[float], limit: _Limit, max_scattering: _Limit, /
    ) -> Objective: ...

def optimize(design: Design, objective: Objective, search: Search, work: Work, /) -> dict[str, Any]: ...
def evaluate(design: Design, objective: Objective, values: list[float], work: Work, /) -> float: ...
def optimize_function(
    parameters: list[Parameter],
    function: Callable[[list[float]], float],
    goal: str,
    search: Search,
    work: Work,
    /,
) -> dict[str, Any]: ...
def run_command(
    arguments: list[str], design: str | None, work: Work, /
) -> tuple[int, bytes, list[str], Error | None]: ...
def load_design(
    text: bytes, name: str, folder: str, settings: list[str], /
) -> tuple[Body, float, _Wave, float, bool, list[str], bool, bool, bool]: ...
