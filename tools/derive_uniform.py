"""Derives the paper's coefficients c_k in exact arithmetic.

With t - xi = lambda^2 T(theta), the paper's change of variable reads
T T' = theta (1 + sigma T - lambda^2 T^2), where sigma = 1 - 2 xi and theta = eta / lambda.
Then f = theta / T = sum c_k theta^k.
"""

import sympy

import rust_tables as rust

TERMS = 32


def main() -> None:
    ring, sigma = sympy.ring("sigma", sympy.QQ)
    lambda_squared = (1 - sigma**2) / 4

    b = [ring(0), ring(1)]
    for k in range(2, TERMS + 1):
        square = sum((b[i] * b[k - 1 - i] for i in range(k)), ring(0))
        known = sum((b[i] * b[k + 1 - i] for i in range(2, k)), ring(0))
        b.append((sigma * b[k - 1] - lambda_squared * square) / (k + 1) - known / 2)

    c = [ring(1)]
    for k in range(1, TERMS):
        c.append(-sum((b[i + 1] * c[k - i] for i in range(1, k + 1)), ring(0)))

    rows = [[c[k].coeff(sigma**j) for j in range(k % 2, k + 1, 2)] for k in range(TERMS)]
    doc = (
        "The paper's c_k, exact to rounding, in sigma^2, where sigma = 1 - 2 xi. "
        "An odd row lacks its factor sigma."
    )
    rust.write(
        "src/probability/beta/coefficients.rs", __file__, [rust.ragged("UNIFORM", doc, rows)]
    )


if __name__ == "__main__":
    main()
