"""Fits the special functions of src/math by interpolation at Chebyshev nodes."""

from collections.abc import Callable

import mpmath as mp

import rust_tables as rust

mp.mp.dps = 70
Function = Callable[[mp.mpf], mp.mpf]

MILLS_PIVOT = 5
NORMAL_OCTAVES = 16
NORMAL_PIECES_PER_OCTAVE = 8
NORMAL_LOG_CENTRE = mp.mpf("3.8125")  # half of -ln(4 t (1 - t)) at t = 2^-13, rounded up


def fit(function: Function, low: mp.mpf, high: mp.mpf, terms: int) -> list[float]:
    margin = mp.mpf("1e-12")  # some functions are 0/0 at an end
    return [float(c) for c in reversed(mp.chebyfit(function, [low + margin, high - margin], terms))]


def error(function: Function, row: list[float], low: mp.mpf, high: mp.mpf) -> float:
    """The largest absolute error of the rounded coefficients."""
    inside = mp.linspace(low + mp.mpf("1e-9"), high - mp.mpf("1e-9"), 101)
    return float(max(abs(mp.polyval(row[::-1], x) - function(x)) for x in inside))


def fitted(name: str, doc: str, function: Function, half_width: mp.mpf, terms: int) -> str:
    row = fit(function, -half_width, half_width, terms)
    worst = error(function, row, -half_width, half_width)
    return rust.array(name, f"{doc} Error {worst:.1e}.", row)


def scaled_mills_ratio(t: mp.mpf) -> mp.mpf:
    z = MILLS_PIVOT * (1 + t) / (1 - t)
    return (z + 1) * mp.ncdf(-z) / mp.npdf(z)


def scaled_stirling_error(t: mp.mpf) -> mp.mpf:
    x = 2 / (t + 1)
    return x * (mp.loggamma(x) - (x - 0.5) * mp.log(x) + x - mp.log(2 * mp.pi) / 2)


def scaled_ln_factorial(t: mp.mpf) -> mp.mpf:
    return mp.loggamma(t + 1.5) / (t + 0.5)


def quantile(level: mp.mpf) -> mp.mpf:
    return mp.sqrt(2) * mp.erfinv(2 * level - 1)


def scaled_deviate(t: mp.mpf) -> mp.mpf:
    width = mp.sqrt(-mp.expm1(-(t + NORMAL_LOG_CENTRE)))
    return quantile((1 + width) / 2) / width


def normal_pieces() -> list[str]:
    pieces, cubics, pieces_error, cubics_error = [], [], 0.0, 0.0
    half = mp.mpf(1) / (2 * NORMAL_PIECES_PER_OCTAVE)
    for exponent in range(-NORMAL_OCTAVES - 1, -1):
        for piece in range(NORMAL_PIECES_PER_OCTAVE):
            centre = 1 + (2 * piece + 1) * half

            def local(t: mp.mpf, centre: mp.mpf = centre, exponent: int = exponent) -> mp.mpf:
                return quantile(mp.ldexp(centre + t, exponent))

            pieces.append(fit(local, -half, half, 8))
            pieces_error = max(pieces_error, error(local, pieces[-1], -half, half))
            ends = mp.ldexp(centre - half, exponent), mp.ldexp(centre + half, exponent)
            cubics.append(fit(quantile, *ends, 4))
            cubics_error = max(cubics_error, error(quantile, cubics[-1], *ends))
    doc = f"The normal quantile on each eighth of each octave of [2^-{NORMAL_OCTAVES + 1}, 1/2),"
    pieces_doc = f"{doc} in the mantissa's distance from its middle. Error {pieces_error:.1e}."
    cubics_doc = f"{doc} in the level itself. Error {cubics_error:.1e}."
    return [
        rust.matrix("NORMAL_PIECES", pieces_doc, pieces),
        rust.matrix("NORMAL_CUBICS", cubics_doc, cubics),
    ]


def main() -> None:
    one = mp.mpf(1)
    normal_doc = (
        "The normal deviate of a tail t >= 2^-13, over 1 - 2t, "
        "in -ln(4t(1 - t)) - `NORMAL_LOG_CENTRE`."
    )
    stirling = [mp.bernoulli(2 * j) / (2 * j * (2 * j - 1)) for j in range(1, 10)]
    items = [
        rust.number("MILLS_PIVOT", "The z that `MILLS` maps to 0.", MILLS_PIVOT),
        fitted(
            "MILLS",
            "(z + 1) times Mills's ratio for z >= 0, in (z - pivot) / (z + pivot).",
            scaled_mills_ratio,
            one,
            26,
        ),
        rust.array(
            "STIRLING_SERIES", "x ln Gamma*(x) in 1 / x^2. Error under 2e-18 for x >= 10.", stirling
        ),
        fitted(
            "STIRLING_FIT",
            "x ln Gamma*(x) for x >= 1, in 2 / x - 1.",
            scaled_stirling_error,
            one,
            26,
        ),
        fitted(
            "LN_FACTORIAL",
            "ln Gamma(1 + x) / x for x in [0, 1], in x - 1/2.",
            scaled_ln_factorial,
            one / 2,
            22,
        ),
        rust.number("NORMAL_LOG_CENTRE", "The middle of the two fits below.", NORMAL_LOG_CENTRE),
        fitted("NORMAL_SHORT", normal_doc, scaled_deviate, NORMAL_LOG_CENTRE, 12),
        fitted("NORMAL_LONG", normal_doc, scaled_deviate, NORMAL_LOG_CENTRE, 22),
        *normal_pieces(),
    ]
    rust.write("src/math/coefficients.rs", __file__, items)


if __name__ == "__main__":
    main()
