"""A body lit by a line source, a dipole or a beam, from each mode's Green function."""

import copy
from dataclasses import replace

import flint
import gmpy2 as mp
from oracle.expand import expand
from oracle.modes import Separable
from oracle.precise import J, LostDigits, bits, decaying_root, expj, hankel2, ladder, pi, precision
from oracle.series import ETA0, Problem, angular, cylinder_field, cylinder_mode, listed, sphere_field, vector


def exact(values):
    return vector([mp.mpfr(v) for v in values])


def norm(a):
    return mp.sqrt(sum(mp.mpfr(v) ** 2 for v in a))


def turns(n: int):
    """j to the power n."""
    return (1, J, -1, -J)[n % 4]


def gauss_rule(count: int) -> list:
    """Nodes and weights on [0, 1]."""
    flint.ctx.prec = bits() + 30
    pairs = (flint.arb.legendre_p_root(count, k, weight=True) for k in range(count))
    exact = ([mp.mpfr(part.mid().str(60, radius=False)) for part in pair] for pair in pairs)
    return [((1 + node) / 2, weight / 2) for node, weight in exact]


def cross(a, b):
    return vector([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def dual(p: Problem) -> Problem:
    """The problem as a magnetic source sees it. Its E is our h, and its h is our -E."""
    q = copy.copy(p)
    *q.regions, q.host = (replace(r, eps=r.mu, mu=r.eps) for r in [*p.regions, p.host])
    q.admittance = 1 / p.admittance
    return q


class Green:
    """One mode's response to a source at r0, scaled to J H (or psi xi) in the empty host."""

    def __init__(self, p: Problem, sphere: bool, magnetic: bool, n: int, r0) -> None:
        self.mode, self.media, self.r0 = Separable(sphere, magnetic, n, p.k0, p.top), [*p.regions, p.host], r0
        self.home, medium = p.locate(r0)
        self.inner, self.outer = self.mode.outward(p.regions, p.host), self.mode.inward(p.regions, p.host)
        self.below, self.above = (
            self.mode.combine(medium, r0, w[self.home]) for w in (self.inner, self.outer)
        )
        alpha = (p.host.eps if magnetic else p.host.mu)[0]
        free = -J * p.k * r0 / alpha if sphere else -2 * J / (pi() * alpha)
        self.scale = free / (self.below[0] * self.above[1] - self.above[0] * self.below[1])

    def power(self, part: int) -> tuple:
        """Emitted and radiated, by a source that couples to u (0) or to w (1)."""
        leaving = self.below[part] * self.scale
        return (leaving * self.above[part]).real, abs(leaving) ** 2

    def state(self, index: int, r, part: int) -> list:
        """(u, w) at r. The direct wave is left out in the source's own region, if it is isotropic."""
        medium = self.media[index]
        if index == self.home and medium.isotropic():
            (a, b), (c, d) = self.inner[index], self.outer[index]
            j, h = (pair[part] for pair in self.mode.basis(medium, self.r0))
            weights = (a * c * j + b * c * h, b * c * j + b * d * h)
        else:
            own, other = (self.outer, self.below) if r > self.r0 else (self.inner, self.above)
            weights = [w * other[part] for w in own[index]]
        return [v * self.scale for v in self.mode.combine(medium, r, weights)]


def line(p: Problem, magnetic: bool, position) -> dict:
    q, r0, phi0 = dual(p) if magnetic else p, mp.hypot(*position[:2]), mp.atan2(position[1], position[0])
    greens = [Green(p, False, magnetic, n, r0) for n in range(p.top + 1)]
    orders, strength = range(-p.top, p.top + 1), -p.k0 * ETA0 / 4

    def mode(n: int):
        def state_at(index: int, r):
            u, w = (
                v * strength * q.host.mu[0] * turns(abs(n)) * expj(-n * phi0)
                for v in greens[abs(n)].state(index, r, 0)
            )
            return [u, 0, 0, -J * w / p.k0]

        return None, state_at

    def field(point) -> tuple:
        e, h = cylinder_field(q, {n: mode(n) for n in orders}, point, lit=False)
        index, medium = q.locate(mp.hypot(*point[:2]))
        if index == greens[0].home and medium.isotropic():
            away = vector([point[0] - position[0], point[1] - position[1], 0])
            root, far = decaying_root(medium.eps[0] * medium.mu[0]), norm(away)
            e[2] += strength * medium.mu[0] * hankel2(0, p.k0 * root * far)
            h += strength * J * root * hankel2(1, p.k0 * root * far) * cross([0, 0, 1], away) / far
        return e, h

    leaving = [g.below[0] * g.scale for g in greens]
    return {
        "power": [sum(greens[abs(n)].power(0)[i] for n in orders) for i in (0, 1)],
        "pattern": [
            float(abs(sum(leaving[abs(n)] * turns(abs(n)) * expj(n * (a - phi0)) for n in orders)) ** 2)
            for a in p.angles
        ],
        "fields": [field(point) for point in p.points],
    }


def frame(axis, toward):
    """Its rows are x, y and z: z lies along `axis`, and x towards `toward` if that is not along it."""
    z = axis / norm(axis)
    y = next(y for t in (toward, [1, 0, 0], [0, 1, 0]) if norm(y := cross(z, t)) > mp.mpfr(10) ** -25)
    y = y / norm(y)
    return vector([list(cross(y, z)), list(y), list(z)])


def dipole(p: Problem, magnetic: bool, position, direction) -> dict:
    q, r0, direction = dual(p) if magnetic else p, norm(position), direction / norm(direction)
    turn, orders, rho0, eps = frame(position, direction), range(1, p.top + 1), p.k * r0, q.host.eps[0]
    across, _, along = turn @ direction
    own, other = ({n: Green(p, True, flag, n, r0) for n in orders} for flag in (not magnetic, magnetic))
    home, source_medium = q.locate(r0)
    radial, strength = eps / source_medium.eps[0] / rho0**2, -(p.k**2) * ETA0 / (4 * pi() * q.admittance)

    def power(i: int):
        return sum(
            (2 * n + 1)
            * (
                1.5 * n * (n + 1) * abs(along * radial) ** 2 * own[n].power(0)[i]
                + 0.75
                * across**2
                * (other[n].power(0)[i] / rho0**2 + abs(eps / rho0**2) ** 2 * own[n].power(1)[i])
            )
            for n in orders
        )

    def scaled(green: Green, part: int, factor):
        return None, lambda index, r: [v * factor * strength * across for v in green.state(index, r, part)]

    def field(point) -> tuple:
        x, y, z = local = turn @ vector(point)
        e, h = sphere_field(
            q,
            {n: scaled(own[n], 1, turns(n - 1) * eps / rho0**2) for n in orders},
            {n: scaled(other[n], 0, turns(n) / rho0) for n in orders},
            local,
            lit=False,
        )
        r = norm(local)
        index, medium = q.locate(r)
        unit, rho = local / r, p.k * r
        swirl = cross([0, 0, 1], unit)  # sin(theta) times the unit vector of phi
        for n, pi_n, tau in angular(mp.acos(z / r), 0 if medium.wall else p.top):
            u, w = (v * strength * along * radial * (2 * n + 1) for v in own[n].state(index, r, 0))
            legendre = tau + z / r * pi_n  # n (n + 1) P_n
            e += (legendre * u * eps / medium.eps[0] * unit - pi_n * eps * w * cross(swirl, unit)) / rho**2
            h += J * q.admittance * pi_n * u / rho * swirl
        e, h = turn.T @ e, turn.T @ h
        if index == home and medium.isotropic():
            away = vector(point) - position
            far, k = norm(away), p.k0 * decaying_root(medium.eps[0] * medium.mu[0])
            unit, wave, near = away / far, ETA0 * expj(-k * far) / (4 * pi() * far), 1 / (J * k * far)
            parallel = unit * (unit @ direction)
            e += (
                -J
                * p.k0
                * medium.mu[0]
                * wave
                * (direction - parallel + (near + near**2) * (direction - 3 * parallel))
            )
            h += -J * k * (1 + near) * wave * cross(unit, direction)
        return e, h

    waves = [
        {n: Separable(True, flag, n, p.k0, p.top).solve(p.regions, p.host) for n in orders}
        for flag in (True, False)
    ]

    def pattern(towards) -> float:
        """By reciprocity: what plane waves from that side make of the field at the source."""
        total = 0
        for polarization in (0, 1):
            axes = frame(-vector(towards), [1, 2, 3])
            axes = frame(-vector(towards), axes[polarization])
            e, h = sphere_field(p, *waves, axes @ position)
            total += abs((axes @ direction) @ (h / p.admittance if magnetic else e)) ** 2
        return float(total)

    return {
        "power": [power(0), power(1)],
        "pattern": {
            "xz": [pattern([mp.sin(a), 0, mp.cos(a)]) for a in p.angles],
            "yz": [pattern([0, mp.sin(a), mp.cos(a)]) for a in p.angles],
        },
        "fields": [field(point) for point in p.points],
    }


def beam(p: Problem, waist, focus) -> dict:
    pieces = 8 + p.top // 4 + int(p.k * (waist + norm(focus)) / 2)
    rule = gauss_rule(24)
    nodes = [(pi() * ((i + t) / pieces - 0.5), pi() * w / pieces) for i in range(pieces) for t, w in rule]
    spectrum = [mp.cos(a) * mp.exp(-((p.k * waist * mp.sin(a) / 2) ** 2)) for a, _ in nodes]
    total = sum(g * w for g, (_, w) in zip(spectrum, nodes, strict=True))
    carried = sum((g / total) ** 2 * w for g, (_, w) in zip(spectrum, nodes, strict=True)) * pi() / 2
    waves = [
        (a, g * w / total * expj(p.k * (focus[0] * mp.cos(a) + focus[1] * mp.sin(a))))
        for g, (a, w) in zip(spectrum, nodes, strict=True)
    ]
    orders = range(-p.top, p.top + 1)
    weight = {n: sum(g * expj(-n * a) for a, g in waves) for n in orders}
    modes = {n: cylinder_mode(p, n) for n in orders}

    def field(point) -> tuple:
        weighted = {n: (None, lambda i, r, n=n: [weight[n] * v for v in modes[n][1](i, r)]) for n in orders}
        e, h = cylinder_field(p, weighted, point, lit=False)
        for a, g in waves if mp.hypot(*point[:2]) > p.regions[-1].radius else ():
            phase = g * expj(-p.k * (point[0] * mp.cos(a) + point[1] * mp.sin(a)))
            axis, side = vector([0, 0, 1]), vector([-mp.sin(a), mp.cos(a), 0])
            e, h = e + phase * (side if p.te else axis), h + phase * p.admittance * (axis if p.te else -side)
        return e, h

    scattered = sum(abs(weight[n] * modes[n][0][0]) ** 2 for n in orders) / carried
    taken = -sum(abs(weight[n]) ** 2 * modes[n][0][0].real for n in orders) / carried
    return {
        "scattered": float(scattered),
        "absorbed": chopped(taken - scattered),
        "fields": listed([field(point) for point in p.points]),
    }


def chopped(difference) -> float:
    return float(difference) if abs(difference) > 1e-20 else 0.0


def solve_exactly(design: dict, digits: int) -> dict:
    p, source = Problem(expand(design)), design["source"]
    if source["kind"] == "beam":
        return beam(p, mp.mpfr(source["waist"]), exact(source.get("focus", [0, 0])))
    position, magnetic = exact([*source["position"], 0][:3]), source.get("type") == "magnetic"
    if norm(position) == 0:  # the series divide by r
        position[0] = p.regions[0].radius * mp.mpfr(10) ** -15
    p.top = max(p.top, int(1.3 * p.k * norm(position)) + 20)
    # An anisotropic region may slow the fall of the modes, and its case then asks for more digits.
    p.top += int(0.5 * digits / min(abs(mp.log(norm(position) / r.radius)) for r in p.regions))
    if source["kind"] == "line":
        raw = line(p, magnetic, position)
    else:
        raw = dipole(p, magnetic, position, exact(source["direction"]))
    emitted, radiated = raw["power"]
    return {
        "emitted": float(emitted),
        "radiated": float(radiated),
        "absorbed": chopped(emitted - radiated),
        "pattern": raw["pattern"],
        "fields": listed([(-h, e) if magnetic else (e, h) for e, h in raw["fields"]]),
    }


def solve(design: dict, digits: int = 50) -> dict:
    ladder.cache_clear()
    with precision(digits + 20):  # Near the centre, the emitted power is a tiny real part.
        try:
            return solve_exactly(design, digits)
        except LostDigits:
            return solve(design, 2 * digits)
