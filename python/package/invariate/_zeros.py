"""Any law of `invariate.stats` with extra zeros, or under a hurdle."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from invariate import _private
from invariate._law import Law, Range
from invariate._moments import Array
from invariate._native import Form, moments
from invariate._sums import Summation


class zero_modified_gen(Law):
    """A law whose last shape is a share of zeros: `extra_zeros`, or a hurdle's `zeros`."""

    def __init__(self, law: Law, is_hurdle: bool, **kwds: Any) -> None:
        if not isinstance(law, Law) or isinstance(law, zero_modified_gen):
            raise TypeError(f"law must be a plain law of invariate.stats, not {law!r}")
        self._inner, self._is_hurdle = law, is_hurdle
        self._names = (*law._names, "zeros" if is_hurdle else "extra_zeros")
        name = f"{'hurdle' if is_hurdle else 'zero_inflated'}({law.name})"
        super().__init__(**{"name": name, **kwds})

    def __new__(cls, *_args: Any, **_kwds: Any) -> Any:
        # SciPy's would take the arguments for those of its own constructor.
        return object.__new__(cls)

    def _updated_ctor_param(self) -> Any:
        return {**super()._updated_ctor_param(), "law": self._inner, "is_hurdle": self._is_hurdle}

    @property
    def _form(self) -> Form:  # type: ignore[override]
        # It is no attribute, since pickles cannot hold it.
        form = self._inner._form.with_zeros(self._is_hurdle)
        assert form is not None
        return form

    def _argcheck(self, *shapes: Array) -> Any:
        return ~np.isnan(self._pmf(-np.inf, *shapes))

    def _shape_info(self) -> list[Any]:
        return [*self._inner._shape_info(), _private.real_shape(self._names[-1], True, 1)]

    def _get_support(self, *args: Array, **kwds: Array) -> tuple[Any, Any]:
        shapes = self._bind(args, kwds)[0]
        first, last = self._inner._get_support(*shapes[:-1])
        if self._is_hurdle:
            first = np.maximum(first, 1)
        return np.where(np.equal(shapes[-1], 0), first, 0)[()], last

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        if i > 0:
            return self._inner._falling_factor(i, *shapes[:-1])
        mean = moments(self._form, shapes)[0]
        return np.frompyfunc(Fraction, 1, 1)(mean) if shapes[-1].dtype == object else mean

    def _sum(
        self, summation: Summation, shapes: tuple[Any, ...], counts: Range, body: Range
    ) -> float:
        """The count 0 is taken apart, or a narrow peak far from it would be missed."""
        first, last = counts
        total = summation.over((0, 0), (0, 0)) if first == 0 else 0.0
        low = max(self._inner._ranges(shapes[:-1])[1][0], 1.0)
        if last >= 1:
            total += summation.over((max(first, 1), last), (low, max(low, body[1])))
        return total


def zero_inflated(law: Law) -> zero_modified_gen:
    """`law` with one more shape, `extra_zeros`: the probability of a 0 in place of its draw."""
    return zero_modified_gen(law, is_hurdle=False)


def hurdle(law: Law) -> zero_modified_gen:
    """`law` with one more shape, `zeros`, which is P(X = 0). With 0 it is zero-truncated.

    The other counts are in the proportions of `law`, or of its limit if it has only 0.
    """
    return zero_modified_gen(law, is_hurdle=True)
