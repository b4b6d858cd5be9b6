"""The compiled half's functions, and what turns Numba's numbers into their arguments.

They are called by name. An address in compiled code would keep it out of Numba's cache.
"""

import ctypes
from functools import partial
from typing import Any

import llvmlite.binding
import numpy as np
from numba import extending, types
from numba.core.errors import TypingError
from numba.extending import register_jitable

from invariate import _native
from invariate._numba.versions import warn_if_unserved

# A strict overload would want the same annotations on the function that it returns.
overload = partial(extending.overload, strict=False)

_LIBRARY = ctypes.CDLL(_native.__file__)

# What stands for a draw in a worker thread, until the main thread raises.
REFUSED = -(2**63)


def symbol(name: str, *arguments: Any) -> Any:
    name = f"invariate_numba_{name}"
    llvmlite.binding.add_symbol(name, ctypes.cast(getattr(_LIBRARY, name), ctypes.c_void_p).value)
    return types.ExternalFunction(name, types.int64(*arguments))


_can_raise = symbol("can_raise")


@register_jitable
def refuse(message: str) -> int:
    if _can_raise():
        raise ValueError(message)
    return REFUSED


@extending.intrinsic
def state_and_function(_typing: Any, bits: Any) -> Any:
    """The addresses of a bit generator's state, and of its function for the next word."""
    pair = types.UniTuple(types.uintp, 2)

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        fields = context.make_helper(builder, bits, value=arguments[0])
        return context.make_tuple(builder, pair, (fields.state, fields.fnptr_next_uint64))

    return pair(bits), generate


def require(kinds: Any, name: str, wanted: str, *arguments: Any) -> None:
    warn_if_unserved()
    if not all(isinstance(argument, kinds) for argument in arguments):
        raise TypingError(f"in compiled code, invariate's {name} takes {wanted}")


def require_numbers(name: str, *arguments: Any) -> None:
    require((types.Integer, types.Float, types.Boolean), name, "scalar parameters", *arguments)


def as_count(number: Any) -> Any:
    """The number as a uint64, and whether it is one."""
    raise NotImplementedError("only for compiled code")


@overload(as_count)
def _as_count(number: Any) -> Any:
    if isinstance(number, types.Float):
        return lambda number: (
            np.uint64(number),
            0 <= number < 2.0**64 and number == np.floor(number),
        )
    return lambda number: (np.uint64(number), number >= 0)


@register_jitable
def as_real(number: Any) -> tuple[np.uint64, bool]:
    """The bits of the number as a double."""
    return np.float64(number).view(np.uint64), True


@register_jitable
def as_unused(number: Any) -> tuple[np.uint64, bool]:
    return np.uint64(0), True
