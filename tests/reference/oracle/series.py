"""A slow, high-precision solver that shares no method with the library.

    python3 -m oracle.series DESIGN.json        prints what `cloak solve --json` should

It takes JSON with SI numbers, the default convention and no material files. It gives no
fields inside a continuous cloak, or inside an anisotropic core at oblique incidence.
Separable problems use Bessel functions of complex order; anisotropic shells at oblique
incidence integrate the coupled system by Taylor series. Time dependence is exp(+jwt).
It needs gmpy2, numpy and python-flint.
"""

import json
import sys

import gmpy2 as mp
import numpy as np
from oracle.expand import C0, expand
from oracle.modes import Coupled, Region, Separable
from oracle.precise import J, LostDigits, expj, ladder, pi, precision

ETA0 = 376.730313412


def vector(values):
    return np.array(values, dtype=object)


def number(value) -> mp.mpc:
    return mp.mpc(complex(value))


def tensor(value) -> tuple:
    if not isinstance(value, dict):
        return (number(value),) * 3
    if "t" in value:
        return number(value["r"]), number(value["t"]), number(value["t"])
    return number(value["r"]), number(value["phi"]), number(value["z"])


def sheet(entry: dict) -> tuple:
    def admittance(key: str, value):
        if key == "admittance":
            return ETA0 * number(value)
        return ETA0 / number(complex(value) or 1e-24j)  # 0 is a perfect conductor

    for key, value in entry.items():
        parts = value if isinstance(value, dict) else {"phi": value, "z": value}
        return tuple(admittance(key, parts[axis]) if axis in parts else 0 for axis in ("phi", "z"))
    return 0, 0


def region(entry: dict) -> Region:
    radius, material, cover = mp.mpfr(entry["radius"]), entry["material"], sheet(entry.get("sheet", {}))
    if isinstance(material, str):
        return Region(radius, tensor(1), tensor(1), material, cover)
    return Region(radius, tensor(material.get("eps", 1)), tensor(material.get("mu", 1)), "", cover)


class Problem:
    def __init__(self, design: dict) -> None:
        self.regions = [region(e) for e in [design["core"], *design.get("layers", [])]]
        self.host = region({"radius": "inf", "material": design.get("host", {})})
        wavelength = mp.mpfr(design.get("wavelength") or C0 / mp.mpfr(design["frequency"]))
        self.k0 = 2 * pi() / wavelength
        self.k = self.k0 * mp.sqrt(self.host.eps[0] * self.host.mu[0]).real
        self.admittance = mp.sqrt(self.host.eps[0] / self.host.mu[0])
        x = self.k * self.regions[-1].radius
        self.top = int(x + 12 * x ** (1 / 3) + 12)
        incidence = design.get("incidence", {})
        self.te = incidence.get("polarization", "TM") == "TE"
        self.theta = mp.mpfr(incidence.get("theta", 90)) / 180
        self.sin, self.cos = mp.sin(pi() * self.theta), mp.sin(pi() * (0.5 - self.theta))
        output = design.get("output", {})
        self.angles = [pi() * a / 180 for a in output.get("angles", [])]
        nudge = self.regions[0].radius * mp.mpfr(10) ** -20  # the series divide by r
        self.points = [[mp.mpfr(x) or nudge, mp.mpfr(y), mp.mpfr(z)] for x, y, z in output.get("points", [])]

    def locate(self, r) -> tuple[int, Region]:
        index = sum(r > layer.radius for layer in self.regions)
        return index, [*self.regions, self.host][index]


def cylinder_mode(p: Problem, n: int):
    """((co, cross), state_at) of one order, as Coupled gives them."""
    if p.theta != 0.5:
        kz = p.k * p.cos
        pair, state_at = Coupled(n, p.k0, kz, p.top).solve(p.regions, p.host, int(p.te))
        return (pair[::-1] if p.te else pair), state_at
    c, pair_at = Separable(False, p.te, abs(n), p.k0, p.top).solve(p.regions, p.host)

    def state_at(index: int, r):
        u, w = pair_at(index, r)
        if p.te:
            return [0, p.admittance * u, p.admittance * J * w / p.k0, 0]
        return [u, 0, 0, -J * w / p.k0]

    return (c, 0), state_at


def cylinder_field(p: Problem, modes: dict, point, lit: bool = True) -> tuple:
    x, y, z = point
    r, phi = mp.hypot(x, y), mp.atan2(y, x)
    index, medium = p.locate(r)
    sin, cos = p.sin, p.cos
    kz, e, h = p.k * cos, vector([0, 0, 0]), vector([0, 0, 0])
    for n, (_, state_at) in ({} if medium.wall else modes).items():
        ez, hz, r_ephi, r_hphi = state_at(index, r)
        weight = sin * (1, -J, -1, J)[abs(n) % 4] * expj(n * phi - kz * z)
        e_r = (n * hz + kz * r_hphi) / (p.k0 * medium.eps[0] * r)
        h_r = -(n * ez + kz * r_ephi) / (p.k0 * medium.mu[0] * r)
        e += weight * vector([e_r, r_ephi / r, ez])
        h += weight * vector([h_r, r_hphi / r, hz])
    turn = vector([[mp.cos(phi), -mp.sin(phi), 0], [mp.sin(phi), mp.cos(phi), 0], [0, 0, 1]])
    e, h = turn @ e, turn @ h
    if lit and index == len(p.regions):
        phase = expj(-p.k * (x * sin + z * cos))
        tilted, across = vector([-cos, 0, sin]), vector([0, 1, 0])
        e += phase * (across if p.te else tilted)
        h += phase * p.admittance * (tilted if p.te else -across)
    return e, h


def cylinder(p: Problem) -> dict:
    if p.theta == 0.5 or not p.points:  # co is even in n and cross is odd
        modes = {n: cylinder_mode(p, n) for n in range(p.top + 1)}
        modes |= {-n: ((c, -d), at) for n, ((c, d), at) in modes.items() if n}
    else:
        modes = {n: cylinder_mode(p, n) for n in range(-p.top, p.top + 1)}

    def width(phi, part: int):
        total = sum(c[part] * expj(n * phi) for n, (c, _) in modes.items())
        return 4 / (p.k * p.sin) * abs(total) ** 2

    return {
        "scattering": 4 / p.k * sum(abs(v) ** 2 for c, _ in modes.values() for v in c),
        "extinction": -4 / p.k * sum(c[0].real for c, _ in modes.values()),
        "backscatter": width(pi(), 0) + width(pi(), 1),
        "bistatic": {"co": [width(a, 0) for a in p.angles], "cross": [width(a, 1) for a in p.angles]},
        "fields": [cylinder_field(p, modes, point) for point in p.points],
    }


def angular(theta, top: int):
    """(n, pi_n, tau_n) for n = 1..top."""
    cos, before, pi_n = mp.cos(theta), mp.mpfr(0), mp.mpfr(1)
    for n in range(1, top + 1):
        yield n, pi_n, n * cos * pi_n - (n + 1) * before
        before, pi_n = pi_n, ((2 * n + 1) * cos * pi_n - (n + 1) * before) / n


def sphere_field(p: Problem, electric: dict, magnetic: dict, point, lit: bool = True) -> tuple:
    x, y, z = point
    r = mp.sqrt(x * x + y * y + z * z)
    theta, phi = mp.acos(z / r), mp.atan2(y, x)
    index, medium = p.locate(r)
    rho, sin, cos = p.k * r, mp.sin(theta), mp.cos(theta)
    eps, mu, e, h = p.host.eps[0], p.host.mu[0], vector([0, 0, 0]), vector([0, 0, 0])
    for n, pi_n, tau in angular(theta, 0 if medium.wall else p.top):
        (ua, wa), (ub, wb) = electric[n][1](index, r), magnetic[n][1](index, r)
        va, vb = J * eps * wa / rho, J * mu * wb / rho
        weight, radial = (
            (1, -J, -1, J)[n % 4] / rho * (2 * n + 1) / (n * (n + 1)),
            J * n * (n + 1) * sin * pi_n / rho,
        )
        e += weight * vector([radial * eps / medium.eps[0] * ua, pi_n * ub + tau * va, tau * ub + pi_n * va])
        h += weight * vector([radial * mu / medium.mu[0] * ub, pi_n * ua + tau * vb, tau * ua + pi_n * vb])
    c, s = mp.cos(phi), mp.sin(phi)
    turn = vector([[sin * c, cos * c, -s], [sin * s, cos * s, c], [cos, -sin, 0]])
    e, h = turn @ (e * [c, c, -s]), turn @ (h * [s, s, c])
    if lit and index == len(p.regions):
        e[0] += expj(-p.k * z)
        h[1] += expj(-p.k * z)
    return e, h * p.admittance


def sphere(p: Problem) -> dict:
    orders = range(1, p.top + 1)
    electric = {n: Separable(True, True, n, p.k0, p.top).solve(p.regions, p.host) for n in orders}
    magnetic = {n: Separable(True, False, n, p.k0, p.top).solve(p.regions, p.host) for n in orders}
    a, b = ({n: -mode[n][0] for n in orders} for mode in (electric, magnetic))

    def section(theta, first: dict, second: dict):
        total = sum(
            mp.mpfr(2 * n + 1) / (n * (n + 1)) * (first[n] * tau + second[n] * pi_n)
            for n, pi_n, tau in angular(theta, p.top)
        )
        return 4 * pi() / p.k**2 * abs(total) ** 2

    scale = 2 * pi() / p.k**2
    return {
        "scattering": scale * sum((2 * n + 1) * (abs(a[n]) ** 2 + abs(b[n]) ** 2) for n in orders),
        "extinction": scale * sum((2 * n + 1) * (a[n] + b[n]).real for n in orders),
        "backscatter": section(pi(), a, b),
        "bistatic": {
            "e_plane": [section(t, a, b) for t in p.angles],
            "h_plane": [section(t, b, a) for t in p.angles],
        },
        "fields": [sphere_field(p, electric, magnetic, point) for point in p.points],
    }


def solve_exactly(design: dict, digits: int) -> dict:
    ladder.cache_clear()
    with precision(digits):
        try:
            raw = {"cylinder": cylinder, "sphere": sphere}[design["geometry"]](Problem(expand(design)))
        except LostDigits:
            return solve_exactly(design, 2 * digits)
        raw["absorption"] = raw["extinction"] - raw["scattering"]
        if abs(raw["absorption"]) < abs(raw["extinction"]) * mp.mpfr(10) ** -18:
            raw["absorption"] = 0
    return raw


def listed(fields: list) -> list:
    """Pairs of E and eta0 H, as the program's JSON has them."""
    return [
        {
            name: [[float(v.real), float(v.imag)] for v in field]
            for name, field in zip(("E", "eta0_H"), pair, strict=False)
        }
        for pair in fields
    ]


def solve(design: dict, digits: int = 50) -> dict:
    raw = solve_exactly(design, digits)
    result = {key: float(raw[key]) for key in ("scattering", "extinction", "absorption", "backscatter")}
    if design.get("output", {}).get("angles"):
        result["bistatic"] = {key: [float(v) for v in row] for key, row in raw["bistatic"].items()}
    if raw["fields"]:
        result["fields"] = listed(raw["fields"])
    return result


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        print(json.dumps(solve(json.load(file)), indent=1))
