"""Masses and tails in multiple precision, by formulas that the crate does not use.

A mass comes from log-gamma functions. A tail is a plain sum where that is short. Otherwise it is a
quadrature of its beta or gamma integral, or of the Abel-Plana formula for the hypergeometric law.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import mpmath as mp
from mpmath.calculus.quadrature import GaussLegendre

DIGITS = 70  # beyond those that cancel between the log-gamma functions
NODES = GaussLegendre(mp.mp).calc_nodes(4, 200)  # 24 of them, on [-1, 1]
LONGEST_SUM = 300
DEEPEST_TAIL = 400  # the digits that a tail may lose when it is taken as 1 less the other


@dataclass(frozen=True)
class Law:
    """`first, second` are n, p or r, p or mean, r; the Poisson law has an infinite r.

    A hypergeometric law has its population, marked and drawn items, and a beta-binomial one n and
    its shapes. "inflated" and "hurdle" have a mean, an r and their share of zeros.
    """

    kind: str
    first: float
    second: float
    third: float = 0

    def odds(self) -> mp.mpf:
        """x / (1 - x), where x is the chance of the event that is counted."""
        first, second = mp.mpf(self.first), mp.mpf(self.second)
        if self.kind == "binomial":
            return second / (1 - second)
        return (1 - second) / second if self.kind == "negative_binomial" else first / second

    def size(self) -> float:
        return self.second if self.kind in ("with_mean", "poisson") else self.first

    def mean_and_overdispersion(self) -> tuple[mp.mpf, mp.mpf]:
        if self.kind == "binomial":
            return self.first * mp.mpf(self.second), -mp.mpf(self.second)
        mean = self.first * self.odds() if self.kind == "negative_binomial" else self.first
        return mp.mpf(mean), self.odds()


Exponent = Callable[[mp.mpf], tuple[mp.mpf, mp.mpf, mp.mpf]]


def integral(exponent: Exponent, start: mp.mpf, direction: int) -> mp.mpf:
    """Of exp(g) from `start` to an infinity. `exponent` gives g, g' and g'' of a concave g."""
    total, position = mp.mpf(0), start
    while True:
        value, slope, curvature = exponent(position)
        if slope * direction < 0 and mp.exp(value) < abs(slope) * total * mp.mpf("1e-30"):
            return total
        half = 1 / max(1, abs(slope) / 6, mp.sqrt(-curvature))
        middle = position + direction * half
        total += half * sum(w * mp.exp(exponent(middle + half * x)[0]) for x, w in NODES)
        position = middle + direction * half


def beta_tail(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    """The direct tail at k, negated if it is the lower one; and the mass at k."""
    a, size = mp.mpf(k + 1), mp.mpf(law.size())
    if mp.isinf(size):
        start, b = mp.log(law.first), size
        ln_norm = mp.loggamma(a)
        ln_mass = k * start - law.first - ln_norm

        def exponent(s: mp.mpf) -> tuple[mp.mpf, mp.mpf, mp.mpf]:
            t = mp.exp(s)
            return a * s - t - ln_norm, a - t, -t

    else:
        start, b = mp.log(law.odds()), size - k if law.kind == "binomial" else size
        ways = mp.loggamma(a + b) - mp.loggamma(b + 1)
        if law.kind != "binomial":
            ways = mp.loggamma(k + b) - mp.loggamma(b)
        ln_mass = ways - mp.loggamma(a) + k * start - (k + b) * mp.log1p(law.odds())
        if b == 0:
            return mp.mpf(0), mp.exp(ln_mass)
        ln_norm = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)

        def exponent(s: mp.mpf) -> tuple[mp.mpf, mp.mpf, mp.mpf]:
            odds = mp.exp(s)
            x, y = odds / (1 + odds), 1 / (1 + odds)
            return a * s - (a + b) * mp.log1p(odds) - ln_norm, a * y - b * x, -(a + b) * x * y

    # For b under 1 the integrand hardly falls to the right. It is taken that way only if the lower
    # tail, which is about (a / odds)^b, is too small to be had as 1 less the upper one.
    is_flat = b < 1 and b * (start - mp.log(a)) < 20
    direction = -1 if is_flat or exponent(start)[1] > 0 else 1
    return -direction * integral(exponent, start, direction), mp.exp(ln_mass)


def summed_tail(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    """The upper tail, as what the masses up to k leave; and the last of those."""
    mean, overdispersion = law.mean_and_overdispersion()
    total = mass = mp.exp(
        -mean * (mp.log1p(overdispersion) / overdispersion if overdispersion else 1)
    )
    for j in range(k):
        mass *= (mean + overdispersion * j) / ((j + 1) * (1 + overdispersion))
        total += mass
    return (-total if total < 0.5 else 1 - total), mass


def hypergeometric_tail(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    """As `beta_tail`."""
    population, marked, drawn = int(law.first), int(law.second), int(law.third)
    margins = [marked, drawn, population - marked, population - drawn]
    ln_norm = sum(mp.loggamma(margin + 1) for margin in margins) - mp.loggamma(population + 1)

    def cells(x: mp.mpf) -> list[mp.mpf]:
        return [x, population - marked - drawn + x, marked - x, drawn - x]

    def ln_mass(x: mp.mpf) -> mp.mpf:
        return ln_norm - sum(mp.loggamma(cell + 1) for cell in cells(x))

    def slope_and_curvature(x: mp.mpf) -> tuple[mp.mpf, mp.mpf]:
        a, d, b, c = (cell + mp.mpf(0.5) for cell in cells(x))
        return mp.log(b * c / (a * d)), -(1 / a + 1 / b + 1 / c + 1 / d)

    mass = mp.exp(ln_mass(k))
    if k == min(marked, drawn):
        return mp.mpf(0), mass
    start, step = (k + 1, 1) if (2 * k + 1) * population > 2 * marked * drawn else (k, -1)
    slope, curvature = slope_and_curvature(start)
    total = term = mp.exp(ln_mass(start))
    if abs(slope) > 0.01 or -curvature > 1e-6:
        a, d, b, c = cells(start)[::step]
        while term > total * mp.mpf("1e-25"):
            term = term * (b * c) / ((a + 1) * (d + 1))
            total, a, d, b, c = total + term, a + 1, d + 1, b - 1, c - 1
        return step * total, mass

    sd = 1 / mp.sqrt(-curvature)

    def exponent(s: mp.mpf) -> tuple[mp.mpf, mp.mpf, mp.mpf]:
        slope, curvature = slope_and_curvature(start + s * sd)
        return ln_mass(start + s * sd), slope * sd, curvature * sd * sd

    def plana(y: mp.mpf) -> mp.mpf:
        return -2 * mp.exp(ln_mass(mp.mpc(start, step * y))).imag / mp.expm1(2 * mp.pi * y)

    correction = sum(w * plana(middle + x) for middle in (1, 3, 5, 7) for x, w in NODES)
    return step * (sd * integral(exponent, mp.mpf(0), step) + term / 2 + correction), mass


def beta_binomial_tail(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    """As `beta_tail`, by a sum from the nearer end, which has to be near."""
    n, a, b = int(law.first), mp.mpf(law.second), mp.mpf(law.third)
    is_mirrored = k > n - k
    a, b, last = (b, a, n - k) if is_mirrored else (a, b, k)
    with mp.extradps(DEEPEST_TAIL):
        ends = mp.loggamma(b + n) - mp.loggamma(b) + mp.loggamma(a + b) - mp.loggamma(a + b + n)
        before, mass = mp.mpf(0), mp.exp(ends)
        for j in range(last):
            before, mass = before + mass, mass * (n - j) * (j + a) / ((j + 1) * (n - j - 1 + b))
        lower, upper = before + mass, 1 - before - mass
        lower, upper = (1 - before, before) if is_mirrored else (lower, upper)
    return (-lower if lower < 0.5 else upper), mass


def sum_or_beta_tail(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    direct, mass = summed_tail(law, k) if k < LONGEST_SUM else (0, 0)
    return beta_tail(law, k) if abs(direct) < 1e-30 else (direct, mass)


def zero_modified_tail(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    """As `beta_tail`."""
    inner, zeros = Law("with_mean", law.first, law.second), mp.mpf(law.third)
    (direct, mass), (_, zero) = (sum_or_beta_tail(inner, j) for j in (k, 0))
    lower, upper = (-direct, 1 + direct) if direct < 0 else (1 - direct, direct)
    weight = 1 - zeros
    if law.kind == "hurdle":
        lower, weight = lower - zero if k else 0, weight / (1 - zero)
    lower, upper = zeros + weight * lower, weight * upper
    return (-lower if lower < 0.5 else upper), weight * mass if k else lower


TAILS = {
    "hypergeometric": hypergeometric_tail,
    "beta_binomial": beta_binomial_tail,
    "inflated": zero_modified_tail,
    "hurdle": zero_modified_tail,
}


def probabilities(law: Law, k: int) -> list[float]:
    """pmf, cdf, sf and their logarithms."""
    set_precision(law)
    mp.mp.dps += len(str(k)) if k >= 2**64 else 0
    direct, mass = TAILS.get(law.kind, sum_or_beta_tail)(law, k)
    values = [abs(direct), 1 - abs(direct)]
    logs = [mp.log(abs(direct)), mp.log1p(-abs(direct))]
    lower, upper = (0, 1) if direct < 0 else (1, 0)
    results = [mass, values[lower], values[upper], mp.log(mass), logs[lower], logs[upper]]
    return [float(x) for x in results]


def set_precision(law: Law) -> None:
    """Huge parameters cancel in the logarithms, and tiny ones leave a mass very close to 1."""
    shapes = (law.first, law.second, law.third if law.kind == "beta_binomial" else 1)
    extremes = [abs(math.log10(x)) for x in shapes if math.isfinite(x)]
    mp.mp.dps = DIGITS + int(sum(extremes))


def _gamma_tail(a: mp.mpf, z: mp.mpf, is_lower: bool) -> mp.mpf:
    if a > 1e5:
        # mpmath's series are too long here. This integrates the density, in units of its decay.
        unit = min(mp.sqrt(a), z / abs(a - 1 - z)) * (-1 if is_lower else 1)
        falls = mp.quad(
            lambda t: mp.exp((a - 1) * mp.log1p(unit * t / z) - unit * t), [0, 3, 10, 30, 120]
        )
        return abs(unit) * falls * mp.exp((a - 1) * mp.log(z) - z - mp.loggamma(a))
    ends = (0, z) if is_lower else (z, mp.inf)
    return mp.gammainc(a, *ends, regularized=True)


def gamma_quantile(shape: mp.mpf, signed_tail: mp.mpf) -> mp.mpf:
    """The quantile of Gamma(shape, 1) at a lower tail, or at an upper one if that is negative.

    The tail's logarithm is concave in ln z, so Newton's method converges from any start.
    """
    with mp.workdps(45 + int(abs(mp.log10(shape)))):
        a, is_lower, depth = mp.mpf(shape), signed_tail > 0, -mp.log(abs(signed_tail))
        ln_level = -depth if is_lower else mp.log1p(signed_tail)
        ln_z = (ln_level + mp.loggamma(a + 1)) / a
        if ln_z < -200:
            return mp.exp(ln_z)
        spread = mp.sqrt(2 * depth / a)
        if a > 1:
            ln_z = mp.log(a) + (-spread - depth / a if is_lower else mp.log1p(spread + depth / a))
        elif ln_z > -1:
            ln_z = mp.log(1 + max(0, depth + mp.log(a)))
        for _ in range(200):
            tail = _gamma_tail(a, mp.exp(ln_z), is_lower)
            slope = mp.exp(a * ln_z - mp.exp(ln_z) - mp.loggamma(a)) / tail
            step = (mp.log(tail) + depth) / (-slope if is_lower else slope)
            ln_z += step
            if abs(step) * mp.sqrt(1 + a) < 1e-16:
                return mp.exp(ln_z)
    raise ArithmeticError(f"no quantile for {shape} at {signed_tail}")
