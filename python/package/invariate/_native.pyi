from typing import Any, ClassVar, final

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import Self

__all__ = [
    "VERSION",
    "Bits",
    "Form",
    "Function",
    "are_ordinary",
    "draw",
    "evaluate",
    "moments",
    "multinomial",
    "multivariate_hypergeometric",
    "numbers",
    "word",
]

VERSION: str

@final
class Bits:
    def __new__(cls, bit_generator: np.random.BitGenerator) -> Self: ...

@final
class Form:
    BINOMIAL: ClassVar[Form]
    BETA_BINOMIAL: ClassVar[Form]
    GEOMETRIC: ClassVar[Form]
    NEGATIVE_BINOMIAL: ClassVar[Form]
    WITH_MEAN: ClassVar[Form]
    NUMPY_POISSON: ClassVar[Form]
    SCIPY_POISSON: ClassVar[Form]
    NUMPY_HYPERGEOMETRIC: ClassVar[Form]
    SCIPY_HYPERGEOMETRIC: ClassVar[Form]
    GAMMA: ClassVar[Form]
    UNIFORM: ClassVar[Form]
    def with_zeros(self, is_hurdle: bool) -> Form | None: ...

@final
class Function:
    PMF: ClassVar[Function]
    LOGPMF: ClassVar[Function]
    CDF: ClassVar[Function]
    LOGCDF: ClassVar[Function]
    SF: ClassVar[Function]
    LOGSF: ClassVar[Function]
    PPF: ClassVar[Function]
    ISF: ClassVar[Function]
    ILOGCDF: ClassVar[Function]
    ILOGCCDF: ClassVar[Function]

def draw(
    form: Form, words: Bits | ArrayLike, parameters: tuple[ArrayLike, ...], size: object
) -> Any: ...
def evaluate(
    form: Form, function: Function, at: ArrayLike, parameters: tuple[ArrayLike, ...], loc: ArrayLike
) -> NDArray[np.float64]: ...
def are_ordinary(form: Form, parameters: tuple[ArrayLike, ...]) -> bool: ...
def moments(form: Form, parameters: tuple[ArrayLike, ...]) -> NDArray[np.float64]: ...
def multinomial(
    words: Bits | ArrayLike, n: ArrayLike, pvals: ArrayLike, size: object
) -> NDArray[np.int64]: ...
def multivariate_hypergeometric(
    words: Bits, colors: ArrayLike, nsample: ArrayLike, size: object
) -> NDArray[np.int64]: ...
def numbers(name: str, value: ArrayLike) -> NDArray[Any]: ...
def word(seed: ArrayLike, key: ArrayLike, index: ArrayLike) -> NDArray[np.uint64]: ...
