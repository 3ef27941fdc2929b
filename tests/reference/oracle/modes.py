"""One mode of a layered body: its scattering coefficient, and its fields at any radius."""

from dataclasses import dataclass
from itertools import pairwise

import gmpy2 as mp
from oracle.precise import (
    J,
    LostDigits,
    bessel_j,
    bessel_pair,
    bits,
    combination,
    decaying_root,
    expansion,
    pi,
)


@dataclass(frozen=True)
class Region:
    """A shell up to `radius`. Tensors are (r, phi, z); a sphere uses (r, t, t)."""

    radius: mp.mpfr
    eps: tuple
    mu: tuple
    wall: str = ""
    sheet: tuple = (0, 0)  # eta0 times the admittance of the outer surface, along (phi, z)

    def isotropic(self) -> bool:
        return len({*self.eps}) + len({*self.mu}) == 2


class Separable:
    """One polarization of one mode: the continuous pair (u, w), w = r u' / a."""

    def __init__(self, sphere: bool, magnetic: bool, n: int, k0, top: int) -> None:
        self.sphere, self.magnetic, self.n, self.k0, self.top = sphere, magnetic, n, k0, top

    def basis(self, medium: Region, r) -> tuple:
        """The regular solution at r and another, outgoing in the host. `magnetic`: u is an H field."""
        main, dual = (medium.eps, medium.mu) if self.magnetic else (medium.mu, medium.eps)
        a, ratio = main[1], main[1] / main[0]
        half = mp.mpfr(1) / 2 if self.sphere else 0
        order = mp.sqrt(self.n * (self.n + 2 * half) * ratio + half**2)
        k = self.k0 * decaying_root(a * dual[2])
        z = k * r
        if abs(order - mp.rint(2 * order.real) / 2) > 0.01 and abs(k * medium.radius) < abs(order):
            # Here J and H2 may be all but dependent, and the orders of both signs never are.
            j, dj, h, dh = *bessel_j(order, z), *bessel_j(-order, z)
        else:
            j, dj, h, dh = bessel_pair(order, z, self.top)
        s = mp.sqrt(pi() * z / 2) if self.sphere else 1
        return (s * j, s * (dj + half * j) / a), (s * h, s * (dh + half * h) / a)

    def split(self, medium: Region, r, state) -> tuple:
        (a, b), (c, d) = self.basis(medium, r)
        det = a * d - b * c
        if not abs(det) > abs(a * d) * mp.exp2(100 - bits()):
            raise LostDigits
        return (state[0] * d - state[1] * c) / det, (a * state[1] - b * state[0]) / det

    def jump(self, medium: Region, state, way: int = 1) -> tuple:
        """Crosses the sheet on a region's surface, outward or (way = -1) inward."""
        (u, w), x = state, way * self.k0 * medium.radius
        if self.magnetic:
            return u - J * medium.sheet[0] * w / x, w
        return u, w + J * medium.sheet[1] * u * x

    def outward(self, regions: list[Region], host: Region) -> list:
        """The solution that the core allows: its two weights in each region, and in the host."""
        core, weights = regions[0], [(1, 0)]
        if core.wall:
            state = (1, 0) if (core.wall == "pec") == self.magnetic else (0, 1)
        else:
            state = self.basis(core, core.radius)[0]
        for inner, layer in pairwise(regions):
            weights.append(self.split(layer, inner.radius, self.jump(inner, state)))
            state = self.combine(layer, layer.radius, weights[-1])
        return [*weights, self.split(host, regions[-1].radius, self.jump(regions[-1], state))]

    def inward(self, regions: list[Region], host: Region) -> list:
        """The same for the solution that is purely outgoing in the host."""
        weights = [(0, 1)]
        for outer, layer in pairwise([host, *regions[::-1]]):
            state = self.jump(layer, self.combine(outer, layer.radius, weights[0]), -1)
            weights.insert(0, self.split(layer, layer.radius, state))
        return weights

    def solve(self, regions: list[Region], host: Region):
        """The scattering coefficient, and the state at any radius (scattered part outside)."""
        weights = self.outward(regions, host)
        regular, outgoing = weights[-1]

        def state_at(index: int, r):
            if index == len(regions):
                return self.combine(host, r, (0, outgoing / regular))
            return self.combine(regions[index], r, [w / regular for w in weights[index]])

        return outgoing / regular, state_at

    def combine(self, medium: Region, r, weights) -> tuple:
        return combination(weights, self.basis(medium, r))


class Coupled:
    """One cylinder mode at oblique incidence: y = (Ez, hz, r Ephi, r hphi), h = eta0 H."""

    def __init__(self, n: int, k0, kz, top: int) -> None:
        self.n, self.k0, self.kz, self.top = n, k0, kz, top

    def waves(self, medium: Region, r, outgoing: bool) -> list:
        """The TM and the TE wave of an isotropic medium."""
        n, k0, kz, eps, mu = self.n, self.k0, self.kz, medium.eps[0], medium.mu[0]
        kr2 = k0**2 * eps * mu - kz**2
        pair = bessel_pair(mp.mpfr(abs(n)), decaying_root(kr2) * r, self.top)
        f, df = pair[2:] if outgoing else pair[:2]
        return [
            [f, 0, n * kz * f / kr2, -J * k0 * eps * df / kr2],
            [0, f, J * k0 * mu * df / kr2, n * kz * f / kr2],
        ]

    def carry(self, medium: Region, y: list, r, end) -> list:
        n, k0, kz, eps, mu = self.n, self.k0, self.kz, medium.eps, medium.mu
        if medium.isotropic() and abs(k0**2 * eps[0] * mu[0] - kz**2) * end**2 > 1e-20:
            inner, outer = (self.waves(medium, at, False) + self.waves(medium, at, True) for at in (r, end))
            return combination(expansion(y, inner), outer)
        over_eps, over_mu = J / (k0 * eps[0]), J / (k0 * mu[0])
        while r < end:
            h = min(end - r, r / 4)
            last = h == end - r
            terms, total, quiet = [[0] * 4, [0] * 4, [mp.mpc(v) for v in y]], list(y), 0
            while quiet < 4:
                m, t = len(terms) - 3, terms[-1]
                ez, hz = (r * r * t[i] + 2 * r * h * terms[-2][i] + h * h * terms[-3][i] for i in (0, 1))
                e_r, h_r = over_eps * (n * t[1] + kz * t[3]), over_mu * (n * t[0] + kz * t[2])
                rate = (
                    J * k0 * mu[1] * t[3] - kz * e_r,
                    -J * k0 * eps[1] * t[2] + kz * h_r,
                    n * e_r - J * k0 * mu[2] * hz,
                    -n * h_r + J * k0 * eps[2] * ez,
                )
                terms.append([h / r * (d - m * v) / (m + 1) for d, v in zip(rate, t, strict=False)])
                total = [s + v for s, v in zip(total, terms[-1], strict=False)]
                small = max(map(mp.norm, terms[-1])) < max(map(mp.norm, total)) * mp.exp2(-2 * bits())
                quiet = quiet + 1 if small else 0
            y, r = total, end if last else r + h
        return y

    @staticmethod
    def jump(medium: Region, y: list) -> list:
        (ez, hz, p, q), r = y, medium.radius
        return [ez, hz - medium.sheet[0] * p / r, p, q + medium.sheet[1] * ez * r]

    def solve(self, regions: list[Region], host: Region, incident: int):
        """The (Ez, eta_host Hz) coefficients, and the state at any radius."""
        core, outer = regions[0], regions[-1].radius
        walls = {"pec": [[0, 1, 0, 0], [0, 0, 0, 1]], "pmc": [[1, 0, 0, 0], [0, 0, 1, 0]]}
        planes = [walls[core.wall] if core.wall else self.waves(core, core.radius, False)]
        if not core.isotropic():  # start so deep that the start is forgotten
            deep = core.radius * mp.mpfr(10) ** (-16 / max(abs(self.n), 1))
            planes = [[self.carry(core, y, deep, core.radius) for y in self.waves(core, deep, False)]]
        for inner, layer in pairwise(regions):
            beyond = [self.jump(inner, y) for y in planes[-1]]
            planes.append([self.carry(layer, y, inner.radius, layer.radius) for y in beyond])
        admittance = (1, mp.sqrt(host.eps[0] / host.mu[0]))
        columns = [self.jump(regions[-1], y) for y in planes[-1]] + self.waves(host, outer, True)
        x = expansion([v * admittance[incident] for v in self.waves(host, outer, False)[incident]], columns)

        def state_at(index: int, r):
            if index == len(regions):
                return combination((-x[2], -x[3]), self.waves(host, r, True))
            if index == 0:
                return combination(x[:2], self.waves(core, r, False))
            inner = regions[index - 1]
            start = self.jump(inner, combination(x[:2], planes[index - 1]))
            return self.carry(regions[index], start, inner.radius, r)

        return (-x[2], -x[3] / admittance[1]), state_at
