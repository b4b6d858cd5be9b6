"""Each law in compiled code, from its words or from a generator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import types
from numba.extending import register_jitable
from numba.np.random.generator_core import next_uint64

from invariate._numba.symbols import (
    as_count,
    as_real,
    as_unused,
    refuse,
    require,
    require_numbers,
    state_and_function,
    symbol,
)

_WORD = types.uint64


@dataclass(frozen=True)
class Compiled:
    """Each function takes three parameters, of which a law may ignore the last two.

    They take the bit generator, since passing the generator would count its references.
    """

    variate: Any
    draw: Any
    fill: Any


def _compile(
    name: str, rule: str, first: Any, second: Any = as_unused, third: Any = as_unused
) -> Compiled:
    accepts, native = symbol(f"accepts_{name}", *[_WORD] * 3), symbol(name, *[_WORD] * 4)
    from_generator = symbol(f"draw_{name}", types.uintp, types.uintp, *[_WORD] * 3)
    kind = "a double" if name == "gamma" else "int64"
    message = f"{name} needs {rule}, and draws that fit in {kind}"

    @register_jitable
    def values(a: Any, b: Any, c: Any) -> Any:
        (x, x_holds), (y, y_holds), (z, z_holds) = first(a), second(b), third(c)
        return x, y, z, x_holds and y_holds and z_holds

    @register_jitable
    def variate(word: Any, a: Any, b: Any, c: Any) -> Any:
        x, y, z, holds = values(a, b, c)
        count = native(word, x, y, z) if holds else -1
        return count if count >= 0 else refuse(message)

    @register_jitable
    def draw(bits: Any, a: Any, b: Any, c: Any, size: None) -> Any:
        x, y, z, holds = values(a, b, c)
        state, function = state_and_function(bits)
        count = from_generator(state, function, x, y, z) if holds else -1
        return count if count >= 0 else refuse(message)

    @register_jitable
    def fill(bits: Any, a: Any, b: Any, c: Any, size: Any) -> Any:
        x, y, z, holds = values(a, b, c)
        if not (holds and accepts(x, y, z)):
            return np.full(size, refuse(message), np.int64)
        out = np.empty(size, np.int64)
        flat = out.reshape(out.size)
        for i in range(out.size):
            flat[i] = native(next_uint64(bits), x, y, z)
        return out

    return Compiled(variate, draw, fill)


_RULES: dict[str, tuple[Any, ...]] = {
    "binomial": ("a whole n from 0, a p in [0, 1]", as_count, as_real),
    "gamma": ("a shape of 0 or from 1e-100 to 1e100, a finite scale from 0", as_real, as_real),
    "geometric": ("a p in (0, 1]", as_real),
    "hypergeometric": ("whole counts from 0, an nsample of at most ngood + nbad", *[as_count] * 3),
    "negative_binomial": ("a positive and finite n, a p in (0, 1]", as_real, as_real),
    "negative_binomial_with_mean": ("a finite mean from 0, a positive r", as_real, as_real),
    "poisson": ("a finite lam from 0", as_real),
    "uniform": ("nothing", as_unused),
}
LAWS = {name: _compile(name, *rule) for name, rule in _RULES.items()}

_complete = symbol("complete", types.voidptr, _WORD, _WORD)
_multinomial = symbol("multinomial", types.voidptr, _WORD, types.voidptr, _WORD, types.voidptr)
BAD_MULTINOMIAL = "multinomial needs a whole n from 0, and pvals in [0, 1] that add up to at most 1"


def require_row(name: str, row: Any) -> None:
    require((types.Array, types.List, types.UniTuple), name, "one row, as an array or a list", row)
    if isinstance(row, types.Array):
        require(types.Array if row.ndim == 1 else (), name, "one row, not an array of them", row)
    require_numbers(name, row.dtype)


@register_jitable
def checked_row(n: Any, pvals: Any) -> Any:
    """The count and the weights of a multinomial, and whether they are valid."""
    (count, holds), given = as_count(n), np.asarray(pvals)
    weights = given.astype(np.float64)
    holds = holds and count < np.uint64(2**63) and len(weights) > 0
    return count, weights, holds and _complete(weights.ctypes, len(weights), given.itemsize) != 0


@register_jitable
def split(words: Any, count: Any, weights: Any, out: Any) -> None:
    """All three arrays are contiguous."""
    if not _multinomial(words.ctypes, count, weights.ctypes, len(weights), out.ctypes):
        out[:] = refuse(BAD_MULTINOMIAL)
