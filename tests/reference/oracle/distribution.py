"""Averages the oracle over one parameter, by even Gauss panels. More digits mean more panels.

The parameter may stand in a radius, as "$a" or "$a * 1.2", and needs a `min` and a `max`.
"""

import numpy as np
from numpy.polynomial.legendre import leggauss
from oracle import series

DENSITIES = {
    "uniform": np.ones_like,
    "normal": lambda x, mean, std: np.exp(-(((x - mean) / std) ** 2) / 2),
    "lognormal": lambda x, median, gsd: np.exp(-((np.log(x / median) / np.log(gsd)) ** 2) / 2) / x,
    "gamma": lambda x, effective, variance: (
        (x / effective) ** (1 / variance - 3) * np.exp(-x / (effective * variance))
    ),
}
# The asymmetry is integrated from the pattern, exactly for orders below this count.
COSINES, COSINE_WEIGHTS = leggauss(40)


def particle(design: dict, value: float) -> dict:
    def sized(entry: dict) -> dict:
        return entry | {"radius": value * float(entry["radius"].partition("*")[2] or 1)}

    angles = design["output"]["angles"] + np.degrees(np.arccos(COSINES)).tolist()
    single = {key: item for key, item in design.items() if key not in ("distribution", "parameters")}
    layers = [sized(layer) for layer in design.get("layers", [])]
    return single | {"core": sized(design["core"]), "layers": layers, "output": {"angles": angles}}


def solve(design: dict, digits: int = 50) -> dict:
    (law,) = design["distribution"].values()
    shape = {key: value for key, value in law.items() if key not in ("kind", "min", "max")}
    edges, (nodes, weights) = np.linspace(law["min"], law["max"], digits // 2 + 1), leggauss(16)
    x = (edges[:-1, None] + (nodes + 1) / 2 * (edges[1] - edges[0])).ravel()
    weights = np.tile(weights, edges.size - 1) * DENSITIES[law["kind"]](x, **shape)
    each = [series.solve(particle(design, float(value)), 25) for value in x]

    def mean(values):
        return np.average(values, axis=0, weights=weights)

    keys = ("scattering", "extinction", "absorption", "backscatter")
    result = {key: float(mean([one[key] for one in each])) for key in keys}
    parts = {key: mean([one["bistatic"][key] for one in each]) for key in each[0]["bistatic"]}
    result["bistatic"] = {key: row[: -COSINES.size].tolist() for key, row in parts.items()}
    if design["geometry"] == "sphere":
        unpolarised = sum(parts.values())[-COSINES.size :] / 2
        result["asymmetry"] = float(unpolarised @ (COSINES * COSINE_WEIGHTS) / 2 / result["scattering"])
    return result
