"""Laws and counts that crowd the corners of each method of the tails and masses."""

import math
from random import Random

from scipy.optimize import brentq

from reference_values import Law

Case = tuple[Law, int]


def log_uniform(rng: Random, low: float, high: float) -> float:
    """Log-uniform, and half of the time crowded towards `low`."""
    return float(low * (high / low) ** (rng.random() ** rng.choice([1, 6])))


def beta_case(rng: Random, a: int, b: float, scaled_odds: float) -> Case:
    """A law whose upper tail is I_x(a, b), where b x / (1 - x) is `scaled_odds`."""
    if b > 1e18:
        return Law("poisson", scaled_odds, math.inf), a - 1
    if b == int(b):
        return Law("binomial", a + int(b) - 1, scaled_odds / (b + scaled_odds)), a - 1
    if b < 1e9 and scaled_odds > 1e-9 * b and rng.random() < 0.5:
        return Law("negative_binomial", b, b / (b + scaled_odds)), a - 1
    return Law("with_mean", scaled_odds, b), a - 1


def at_exponent(rng: Random, size: float, exponent: float) -> Case:
    """With ab / (a + b) just over `size`, and this exponent over it, on either side."""
    a = math.ceil(size * log_uniform(rng, 1, 30))
    b = 1e20 if a <= size * 1.1 and rng.random() < 0.5 else a * size / max(a - size, 1e-9)
    b = math.ceil(b) if rng.random() < 0.3 else b
    return beta_at_exponent(rng, a, b, exponent)


def beta_at_exponent(rng: Random, a: int, b: float, exponent: float) -> Case:
    def gap(t: float) -> float:
        deviance = (a + b) * math.log1p(a / (a + b) * math.expm1(t)) - a * t
        return deviance * (a + b) / (a * b) - exponent

    return beta_case(rng, a, b, a * math.exp(brentq(gap, 0, rng.choice([-30, 30]))))


def uniform_expansion(rng: Random) -> Case:
    return at_exponent(rng, log_uniform(rng, 10, 100), log_uniform(rng, 0.5 - 1e-12, 1e-3))


def least_uniform_size(rng: Random) -> Case:
    """The expansion's very corner: a size of 10 and an exponent of half that."""
    a = rng.choice([10, 10, 10, 11, 20, 10**6])
    b = 10 * a / (a - 10) * (1 + 1e-12) if a > 10 else 1e20
    return beta_at_exponent(rng, a, b, log_uniform(rng, 0.5 - 1e-12, 0.45))


def continued_fraction(rng: Random) -> Case:
    if rng.random() < 0.3:
        return at_exponent(rng, log_uniform(rng, 10, 1000), log_uniform(rng, 0.5, 0.7))
    if rng.random() < 0.5:
        return at_exponent(rng, log_uniform(rng, 9.9, 0.5), log_uniform(rng, 1e-4, 3))
    a, b = int(log_uniform(rng, 3, 1e4)), log_uniform(rng, 1, rng.choice([1e-3, 3]))
    y = min(log_uniform(rng, 1.25, rng.choice([0.3, 4])) / (a + b), 0.9)
    return beta_case(rng, a, b, b * (1 - y) / y)


def power_series(rng: Random) -> Case:
    a, b = int(log_uniform(rng, 1, 1e4)), log_uniform(rng, rng.choice([1, 1e-3]), 1e-2)
    y = min(log_uniform(rng, 1.25, 1e-3) / (a + b), 0.4999)
    return beta_case(rng, a, b, b * (1 - y) / y)


def plain_masses(rng: Random) -> Case:
    """Up to the exponents from which a mass needs double-double arithmetic."""
    size = log_uniform(rng, 0.5, 200)
    if rng.random() < 0.7:
        return at_exponent(rng, size, log_uniform(rng, 4.5, 0.1) / size)
    deviance, b = log_uniform(rng, 14, 1), log_uniform(rng, 0.5, 1e9)
    b = math.ceil(b) if rng.random() < 0.5 else b
    return beta_case(rng, 1, b, b * math.expm1(deviance / b))


def sum_from_zero(rng: Random) -> Case:
    """Up to the greatest count and the greatest -ln P(0), and where the upper tail cancels most."""
    kind, exponent = rng.randrange(4), log_uniform(rng, 16, rng.choice([8, 1e-3]))
    if kind == 0:
        law = Law("poisson", mean := exponent * rng.choice([1, 3, 12]), math.inf)
        variance = mean
    elif kind == 1:
        n = int(log_uniform(rng, 51, 1e9))
        p = -math.expm1(-exponent / n)
        law, mean, variance = Law("binomial", n, p), n * p, n * p * (1 - p)
    else:
        odds = log_uniform(rng, rng.choice([2, 100]), 1e-4)
        r = exponent / math.log1p(odds)
        mean, variance = r * odds, r * odds * (1 + odds)
        law = (
            Law("with_mean", mean, r) if kind == 2 else Law("negative_binomial", r, 1 / (1 + odds))
        )
    near = mean + rng.uniform(-1, 2.5) * math.sqrt(variance) + rng.random()
    return law, rng.choice([rng.randrange(42), *[max(0, min(int(near), 41))] * 3])


def geometric_power(rng: Random) -> Case:
    p = log_uniform(rng, 0.99, 1e-9)
    k = int(log_uniform(rng, 16.5, 0.01) / -math.log1p(-p))
    return rng.choice([Law("negative_binomial", 1, p), Law("with_mean", (1 - p) / p, 1)]), k


def few_trials(rng: Random) -> Case:
    n, p = int(log_uniform(rng, 51.9, 1)), log_uniform(rng, 0.5, rng.choice([0.1, 1e-4]))
    return Law("binomial", n, rng.choice([p, 1 - p])), rng.choice([0, 1, rng.randrange(n + 1)])


def small_table(rng: Random) -> Case:
    population = int(log_uniform(rng, 171.9, 4))
    marked, drawn = (rng.randrange(1, population) for _ in range(2))
    k = marked * drawn // population + round(rng.gauss(0, rng.choice([1, 8])))
    k = max(0, marked + drawn - population, min(k, marked, drawn))
    return Law("hypergeometric", population, marked, drawn), k


def hypergeometric_case(rng: Random, variance: float, w: float) -> Case:
    """A hypergeometric law of about this variance, and the count w deviations from its mean."""
    a, b = (log_uniform(rng, 0.5, rng.choice([0.01, 1e-8])) for _ in range(2))
    population = min(int(variance / (a * (1 - a) * b * (1 - b))) + rng.randrange(2, 9), 2**64 - 1)
    parts = [max(1, int(population * share)) for share in (a, b)]
    marked, drawn = (rng.choice([part, population - part]) for part in parts)
    k = marked * drawn // population + round(w * math.sqrt(variance) + rng.random())
    k = max(0, marked + drawn - population, min(k, marked, drawn))
    return Law("hypergeometric", population, marked, drawn), k


def hypergeometric_sum(rng: Random) -> Case:
    if rng.random() < 0.7:
        return hypergeometric_case(
            rng, log_uniform(rng, 400, 0.1), rng.gauss(0, rng.choice([0.3, 3]))
        )
    variance = log_uniform(rng, 400, 1.5e4)
    return hypergeometric_case(
        rng, variance, rng.choice([-1, 1]) * log_uniform(rng, 0.3, 0.5) * variance**0.5
    )


def hypergeometric_integral(rng: Random) -> Case:
    variance = log_uniform(rng, 400, 1.5e4)
    slope = rng.choice([log_uniform(rng, 0.3, 0.03), rng.gauss(0, 0.03)])
    return hypergeometric_case(rng, variance, rng.choice([-1, 1]) * slope * variance**0.5)


def four_cells(rng: Random, a: int, b: int, c: float, d: float) -> Case:
    """A beta-binomial of which one tail is P(Beta(a, b) > Beta(c, d))."""
    n = a + b - 1
    lower, upper = Law("beta_binomial", n, c, d), Law("beta_binomial", n, d, c)
    return rng.choice([(lower, a - 1), (upper, b - 1)])


def beta_binomial_fraction(rng: Random) -> Case:
    """Near (b + 1)(c + 1) = (a + 1)(d + 1), where the fraction is longest and changes sides."""
    a, b = int(log_uniform(rng, 1, 2000)), int(log_uniform(rng, 1, 1e19))
    c = log_uniform(rng, 2000, 1e-4)
    d = (b + 1) * (c + 1) / (a + 1) * math.exp(rng.gauss(0, 0.3) / math.sqrt(min(a, b))) - 1
    return four_cells(rng, a, b, c, max(d, log_uniform(rng, 1e-4, 1)))


def beta_binomial_near_one(rng: Random) -> Case:
    """A small c, up to where the tail is 3/4; and b on both sides of the longest sum."""
    a, b = int(log_uniform(rng, 1, 2000)), int(100 * log_uniform(rng, 1, rng.choice([0.01, 1e9])))
    c = log_uniform(rng, 0.5, 1e-6)
    return four_cells(rng, a, b, c, (b + 1) * (c + 1) / (a + 1) * log_uniform(rng, 1, 1e-3))


def beta_binomial_integral(rng: Random) -> Case:
    """Cells of about the least variance that the integral takes, up to its greatest slope."""
    a, b, c = (log_uniform(rng, 1300, most) for most in (4000, 1e12, 1e6))
    slope = rng.choice([rng.gauss(0, 0.05), rng.uniform(-0.35, 0.35)])
    return four_cells(rng, int(a), int(b), c, b * c / a * math.exp(slope))


CORNERS = {
    "short: sum from zero": sum_from_zero,
    "short: geometric": geometric_power,
    "short: few trials": few_trials,
    "short: small table": small_table,
    "uniform expansion": uniform_expansion,
    "least uniform size": least_uniform_size,
    "continued fraction": continued_fraction,
    "power series": power_series,
    "plain masses": plain_masses,
    "hypergeometric sum": hypergeometric_sum,
    "hypergeometric integral": hypergeometric_integral,
    "beta-binomial fraction": beta_binomial_fraction,
    "beta-binomial near one": beta_binomial_near_one,
    "beta-binomial integral": beta_binomial_integral,
}

# The worst inputs that scans have found.
WORST: list[Case] = [
    (Law("poisson", 23.576717079491633, math.inf), 9),
    (Law("negative_binomial", 10.000100001010011, 2.357651965423228e-5), 999999),
    (Law("with_mean", 26.804243579304188, 14.942556478676794), 27),
    (Law("with_mean", 124.29457953438875, 10.34965059249614), 295),
    (Law("poisson", 3.1231894581255073, math.inf), 9),
    (Law("negative_binomial", 0.001021098839885649, 0.15565300931953335), 7),
    (Law("negative_binomial", 17474.061706016593, 0.9990849581856459), 16),
    (Law("with_mean", 2.730049248974276, 1.0), 50),
    (Law("binomial", 50, 0.49855878003044757), 0),
    (Law("hypergeometric", 171, 27, 128), 25),
    (Law("hypergeometric", 8771, 4389, 5199), 2669),
    (Law("beta_binomial", 501034, 0.007295445003942829, 1356.4561498650733), 366),
    (Law("beta_binomial", 169, 0.06812353945140913, 0.0016641514530636738), 98),
    (Law("beta_binomial", 4132, 600.8386076553917, 1309.0447358802403), 1299),
]
