"""The parameters of each law, as NumPy and SciPy name them."""

from dataclasses import dataclass
from math import inf

from invariate._native import Form


@dataclass(frozen=True)
class Signature:
    """`harmless` has the name of each parameter, and a value that suits any of the others."""

    form: Form
    harmless: dict[str, float]


BINOMIAL = Signature(Form.BINOMIAL, {"n": 0, "p": 0.0})
GEOMETRIC = Signature(Form.GEOMETRIC, {"p": 1.0})
NEGATIVE_BINOMIAL = Signature(Form.NEGATIVE_BINOMIAL, {"n": 1e-300, "p": 1.0})
WITH_MEAN = Signature(Form.WITH_MEAN, {"mean": 0.0, "r": inf})

NUMPY_POISSON = Signature(Form.POISSON, {"lam": 0.0})
NUMPY_URN = Signature(Form.URN_BY_COLOUR, {"ngood": 2**62, "nbad": 2**62, "nsample": 0})
SCIPY_POISSON = Signature(Form.POISSON, {"mu": 0.0})
SCIPY_URN = Signature(Form.URN, {"M": 2**63, "n": 0, "N": 0})
