"""Numbers of any precision (MPFR and MPC), and Bessel functions of complex order (Arb)."""

from functools import cache

import flint
import gmpy2 as mp

J = 1j


class LostDigits(ArithmeticError):
    """Cancellation has left too few digits. Try again with more."""


def precision(digits):
    return mp.context(precision=int(digits * 3.33) + 4, emax=mp.get_emax_max(), emin=mp.get_emin_min())


def pi():
    return mp.const_pi()


def bits():
    return mp.get_context().precision


def expj(phase):
    return mp.exp(J * phase)


def decaying_root(square):
    root = mp.sqrt(mp.mpc(square))
    return -root if root.imag > 0 else root


def to_arb(z):
    parts = (part.as_mantissa_exp() for part in (mp.mpc(z).real, mp.mpc(z).imag))
    return flint.acb(*(flint.arb((int(mantissa), int(exponent))) for mantissa, exponent in parts))


def certified(function, order, z):
    """Raises the working precision until Arb proves that every bit is right."""
    flint.ctx.prec = bits() + 30
    while True:
        value = function(to_arb(z), to_arb(order))
        if value.is_finite() and value.rel_accuracy_bits() >= bits():
            break
        flint.ctx.prec *= 2
    parts = (part.mid().man_exp() for part in (value.real, value.imag))
    return mp.mpc(*(mp.mpfr(int(mantissa)) * mp.mpfr(2) ** int(exponent) for mantissa, exponent in parts))


def hankel2(order, z):
    return 2 * J / pi() * expj(pi() * order / 2) * certified(flint.acb.bessel_k, order, J * z)


@cache
def ladder(first, z, top):
    """J and H2 at the orders first + 0..top+1: J downward (Miller), H2 upward."""
    h, step = [hankel2(first, z), hankel2(first + 1, z)], 2 / z
    for n in range(1, top + 1):
        h.append((first + n) * step * h[n] - h[n - 1])
    start = int(max(top, abs(z)) + (40 * float(abs(z)) ** (1 / 3) + 80) * bits() / 170)
    above, here, j = mp.mpc(0), mp.mpc(1), []
    if abs(z) > 500 + top**2:  # Miller's start is far away, and the asymptotic series is quick
        start = top + 2
        above, here = (certified(flint.acb.bessel_j, first + start + i, z) for i in (1, 0))
    for n in range(start, 0, -1):
        above, here = here, (first + n) * step * here - above
        if n <= top + 2:
            j.append(here)
    j.reverse()
    scale = 2 / (J * pi() * z) / (j[1] * h[0] - j[0] * h[1])
    return [scale * v for v in j], h


def bessel_j(order, z):
    """J and z J'."""
    j, above = (certified(flint.acb.bessel_j, order + i, z) for i in (0, 1))
    return j, order * j - z * above


def bessel_pair(order, z, top):
    """J, z J', H2, z H2' at one order."""
    twice = round(2 * float(order.real))
    if abs(2 * order - twice) < mp.exp2(35 - bits()) and twice <= 2 * top + 1:
        n = twice // 2
        j, h = ladder(twice % 2 / 2, z, top)
        return j[n], order * j[n] - z * j[n + 1], h[n], order * h[n] - z * h[n + 1]
    h = hankel2(order, z)
    return *bessel_j(order, z), h, order * h - z * hankel2(order + 1, z)


def expansion(vector, columns):
    """The weights of the columns that add up to the vector, by Gauss-Jordan elimination."""
    rows = [[mp.mpc(v) for v in row] for row in zip(*columns, vector, strict=True)]
    for i in range(len(rows)):
        rows[i:] = sorted(rows[i:], key=lambda row, i=i: -abs(row[i]))
        if not abs(rows[i][i]) > 0:
            raise LostDigits
        pivot = [v / rows[i][i] for v in rows[i]]
        rows = [[v - row[i] * p for v, p in zip(row, pivot, strict=True)] for row in rows]
        rows[i] = pivot
    return [row[-1] for row in rows]


def combination(weights, columns):
    return [sum(w * v for w, v in zip(weights, row, strict=True)) for row in zip(*columns, strict=True)]
