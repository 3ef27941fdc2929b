"""Exact scattering from layered cylinders and spheres, and the design of cloaks.

`spheres` and `cylinders` solve arrays of bodies. `Scatterer` is one body of any media, and `solve`,
`sweep`, `optimize` and the other commands take a design file or a dict. The modules `plot`, `jax`,
`torch` and `compat` are loaded on first use.

Numbers are SI, and angles are in degrees. Time goes as exp(+jwt), so an index is n - jk, unless you
pass convention="physics".

>>> r = cloak.spheres([50e-9, 60e-9], n=[1.45, 0.2 - 3.3j], wavelength=np.linspace(500e-9, 900e-9, 401))
>>> r.extinction.shape
(401,)
"""

import importlib as _importlib
import typing as _typing

from . import _native
from ._arrays import cylinders, spheres
from ._batch import Scattering
from ._errors import CloakWarning, Error
from ._native import instruction_set, speed_of_light, thread_count, vacuum_impedance, vacuum_permittivity
from ._quantity import Quantity
from ._results import Results
from ._tensor import Tensor

if _typing.TYPE_CHECKING:
    from ._cloaks import Cai, Cloak, CloakRadii, ConcaveDown, ConcaveUp, Linear, Pairs, Resonators, Schurig
    from ._cluster import Cluster, Member
    from ._cluster_response import ClusterResponse
    from ._commands import field, layers, load, new, solve
    from ._decay_rates import decay_rates
    from ._design import (
        Averaging,
        Design,
        GammaDensity,
        LognormalDensity,
        NormalDensity,
        Parameter,
        TableDensity,
        Tolerance,
        UniformDensity,
    )
    from ._dispersion import Conductivity, Debye, Drude, Lorentz, Sum, electronvolts
    from ._media import (
        Dispersive,
        Graded,
        Isotropic,
        LossTangent,
        Material,
        Medium,
        Uniaxial,
        refractive_index,
    )
    from ._response import Gradient, Response
    from ._scatterer import Body, Core, Layer, Scatterer
    from ._scene import Scene
    from ._search import Constraint, Objective, Swarm, WidestBand, evaluate, optimize
    from ._sheets import (
        Admittance,
        Graphene,
        Impedance,
        MeshGrid,
        ParallelRlc,
        PatchGrid,
        SeriesRlc,
        Sheet,
        SheetAxes,
        StripGrid,
        TabulatedSheet,
    )
    from ._source_response import SourceResponse
    from ._sources import Beam, Dipole, LineSource
    from ._studies import bandwidth, sweep, tolerance
    from ._tabulated import Tabulated, parse_material, read_material
    from ._tmatrix import save_tmatrix

__version__ = _native.version

__all__ = [
    "Averaging", "Body", "Cai", "Cloak", "CloakRadii", "CloakWarning", "ConcaveDown", "ConcaveUp",
    "Conductivity", "Core", "Debye", "Design", "Dispersive", "Drude", "Error", "GammaDensity", "Graded",
    "Gradient", "Isotropic", "Layer", "Linear", "LognormalDensity", "Lorentz", "LossTangent", "Material",
    "Medium", "NormalDensity", "Objective", "Pairs", "Parameter", "Quantity", "Resonators", "Response",
    "Results", "Scatterer", "Scattering", "Schurig", "Sum", "Swarm", "TableDensity", "Tabulated", "Tensor",
    "Tolerance", "Uniaxial", "UniformDensity", "WidestBand", "bandwidth", "cylinders", "electronvolts",
    "evaluate", "field", "instruction_set", "layers", "load", "new", "optimize", "parse_material",
    "read_material", "refractive_index", "solve", "speed_of_light", "spheres", "sweep", "thread_count",
    "tolerance", "vacuum_impedance", "vacuum_permittivity",
    "Admittance", "Graphene", "Impedance", "MeshGrid", "ParallelRlc", "PatchGrid", "SeriesRlc", "Sheet",
    "SheetAxes", "StripGrid", "TabulatedSheet", "Constraint",
    "Beam", "Dipole", "LineSource", "SourceResponse", "decay_rates",
    "Cluster", "ClusterResponse", "Member", "save_tmatrix", "Scene",
]  # fmt: skip


# Defining their classes would be most of the time of an import, so these wait for their first use.
_DEFERRED = (
    "dispersion media tabulated sheets cloaks sources response source_response scatterer decay_rates "
    "cluster_response cluster scene commands tmatrix design studies search"
)


def __getattr__(name: str) -> _typing.Any:
    if name in ("compat", "jax", "plot", "torch"):
        return _importlib.import_module(f"cloak.{name}")
    for module in _DEFERRED.split() if name in __all__ else ():
        found = getattr(_importlib.import_module(f"cloak._{module}"), name, None)
        if getattr(found, "__module__", "").startswith("cloak"):
            globals()[name] = found
            return found
    raise AttributeError(f"module 'cloak' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
