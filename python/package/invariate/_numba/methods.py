"""Numba's `overload_method`, inlined wherever Numba can do that.

A method that is not inlined counts the generator's references at every draw. But a call with
`*args` cannot be inlined, so a function has to choose.
"""

import inspect
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.typing import templates

from invariate._numba.symbols import overload


def _can_inline(call: Any, _caller: Any, _callee: Any) -> bool:
    return call.vararg is None


class _Positional(templates._OverloadMethodTemplate):
    """Where a function chooses, Numba loses a call's keywords. So they are given by place."""

    @classmethod
    def _get_signature(cls, context: Any, function: Any, args: Any, keywords: Any) -> Any:
        parameters = inspect.signature(cls._overload_func).parameters.values()
        rest, left = list(parameters)[len(args) :], dict(keywords)
        for parameter in rest:
            if not left or not (parameter.name in left or parameter.default is not parameter.empty):
                break
            args = (*args, left.pop(parameter.name, types.Omitted(parameter.default)))
        return function.get_call_type(context, args, left)


def overload_method(owner: Any, name: str) -> Callable[[Any], Any]:
    def register(function: Any) -> Any:
        templates.infer_getattr(
            templates.make_overload_attribute_template(
                owner, name, function, inline=_can_inline, base=_Positional
            )
        )
        return overload(function, inline=_can_inline)(function)

    return register
