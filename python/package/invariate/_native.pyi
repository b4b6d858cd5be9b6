from collections.abc import Sequence
from typing import Any, ClassVar, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "PIECE",
    "Form",
    "Function",
    "check",
    "check_pvals",
    "draw",
    "draw_if_simple",
    "evaluate",
    "multinomial",
    "multivariate_hypergeometric",
]

PIECE: int

@final
class Form:
    BINOMIAL: ClassVar[Form]
    GEOMETRIC: ClassVar[Form]
    NEGATIVE_BINOMIAL: ClassVar[Form]
    POISSON: ClassVar[Form]
    WITH_MEAN: ClassVar[Form]
    URN: ClassVar[Form]
    URN_BY_COLOUR: ClassVar[Form]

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

def check(
    form: Form, arguments: Sequence[NDArray[Any]], len: int
) -> tuple[int, tuple[int, str] | None] | None: ...
def check_pvals(pvals: NDArray[np.float64]) -> tuple[int, bool] | None: ...
def draw(
    form: Form, capsule: object, arguments: Sequence[NDArray[Any]], out: NDArray[np.int64]
) -> None: ...
def draw_if_simple(
    form: Form, capsule: object, arguments: tuple[object, ...], size: object
) -> int | NDArray[np.int64] | None: ...
def evaluate(
    form: Form,
    function: Function,
    at: NDArray[Any],
    arguments: Sequence[NDArray[Any]],
    out: NDArray[np.float64],
) -> None: ...
def multinomial(
    capsule: object, n: NDArray[Any], pvals: NDArray[np.float64], out: NDArray[np.int64]
) -> None: ...
def multivariate_hypergeometric(
    capsule: object, colors: NDArray[np.uint64], drawn: int, out: NDArray[np.int64]
) -> None: ...
