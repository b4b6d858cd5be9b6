"""What the laws of `invariate.stats` share: every method of SciPy's that computes anything."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
import scipy.stats
from numpy.typing import ArrayLike

from invariate import _moments, _private
from invariate._frozen import frozen
from invariate._moments import Array
from invariate._native import Bits, Form, Function, are_ordinary, draw, evaluate, moments, numbers
from invariate._sums import SmoothSummation, Summation

# A first and a last count.
Range = tuple[float, float]

# A sum over a law starts with the counts between these two tails.
_BODY_TAIL = 1e-20

# The counts that `expect` sums unless it is allowed more; and those from which `entropy`
# interpolates.
_MOST_SUMMED, _LEAST_INTERPOLATED = 10**8, 2**15


def _methods(function: Function, name: str) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """A public method, which goes round SciPy's wrapper; and the one that SciPy's code calls."""

    def of_count(self: Law, k: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        shapes, loc = self._bind(args, kwds, loc=0)
        return evaluate(self._form, function, k, shapes, loc)[()]

    def of_level(self: Law, q: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        return of_count(self, q, *args, **kwds)

    def private(self: Law, x: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Array:
        return evaluate(self._form, function, x, self._bind(args, kwds)[0], 0)

    def between_counts(self: Law, x: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Array:
        # SciPy's `make_distribution` finds a mode by maximising this over real numbers.
        below = np.floor(x)
        own, share = private(self, below, *args, **kwds), np.subtract(x, below, dtype=float)
        if not (share > 0).any():
            return own
        above = private(self, below + 1, *args, **kwds)
        return np.where(share > 0, own + share * (above - own), own)

    public: Callable[..., Any] = of_level if name in ("ppf", "isf") else of_count
    public.__name__, public.__doc__ = name, getattr(scipy.stats.rv_discrete, name).__doc__
    return public, between_counts if name == "pmf" else private


def exact(array: ArrayLike) -> Array:
    """Integers of a type in which a few sums and differences cannot wrap; or else doubles."""
    array = np.asarray(array)
    if array.dtype.kind == "f":
        return array.astype(float, copy=False)
    is_small = array.dtype.kind in "biu" and (
        -(2**61) < int(array.min(initial=0)) and int(array.max(initial=0)) < 2**61
    )
    return array.astype(np.int64 if is_small else object, copy=False)


def narrowed(array: Any) -> Any:
    """Integers as int64 if they fit, and all else as doubles."""
    array = np.asarray(array)
    if array.dtype.kind in "bu":
        array = exact(array)
    fits = array.dtype.kind == "i" or (
        array.dtype.kind != "f"
        and all(isinstance(k, int | np.integer) and abs(int(k)) < 2**63 for k in array.flat)
    )
    return array.astype(np.int64 if fits else float, copy=False)[()]


def _bits_of(random_state: Any) -> Bits:
    if random_state is np.random:
        return Bits(np.random.get_bit_generator())
    if isinstance(random_state, np.random.Generator):
        return Bits(random_state.bit_generator)
    if not isinstance(random_state, np.random.RandomState):
        random_state = np.random.RandomState(random_state)
    return Bits(_private.bit_generator_of(random_state))


class Law(scipy.stats.rv_discrete):
    """A subclass gives `_form` and `_names`, and the first method here."""

    _form: ClassVar[Form]
    _names: tuple[str, ...]

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        """E X (X - 1) ... (X - i) over E X (X - 1) ... (X - i + 1)."""
        raise NotImplementedError

    def _nearest_zero(self, *shapes: Any) -> tuple[Any, ...]:
        """A law with the same masses, whose counts are as small as they can be."""
        return shapes

    pmf, _pmf = _methods(Function.PMF, "pmf")
    logpmf, _logpmf = _methods(Function.LOGPMF, "logpmf")
    cdf, _cdf = _methods(Function.CDF, "cdf")
    logcdf, _logcdf = _methods(Function.LOGCDF, "logcdf")
    sf, _sf = _methods(Function.SF, "sf")
    logsf, _logsf = _methods(Function.LOGSF, "logsf")
    ppf, _ppf = _methods(Function.PPF, "ppf")
    isf, _isf = _methods(Function.ISF, "isf")

    def ilogcdf(self, logp: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        """The least count whose `logcdf` is at least `logp`."""
        return evaluate(self._form, Function.ILOGCDF, logp, *self._bind(args, kwds, loc=0))[()]

    def ilogccdf(self, logp: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        """The least count whose `logsf` is at most `logp`."""
        return evaluate(self._form, Function.ILOGCCDF, logp, *self._bind(args, kwds, loc=0))[()]

    def __init__(self, *args: Any, **kwds: Any) -> None:
        super().__init__(*args, **{"shapes": ", ".join(self._names), **kwds})

    def freeze(self, *args: Any, **kwds: Any) -> Any:
        """The law with these shapes and `loc`."""
        return frozen(self, self._get_support(*self._bind(args, kwds, loc=0)[0]), args, kwds)

    def _bind(
        self, args: tuple[Any, ...], kwds: dict[str, Any], **defaults: Any
    ) -> tuple[Any, ...]:
        """The shapes as a tuple, and then the arguments that have `defaults`."""
        count = len(self._names)
        if len(args) == count and not kwds:
            return args, *defaults.values()
        names = [*self._names, *defaults]
        given = {**defaults, **dict(zip(names, args, strict=False)), **kwds}
        if (
            len(args) > len(names)
            or len(given) != len(names)
            or not {*kwds} <= {*names[len(args) :]}
        ):
            expected = ", ".join(
                [*self._names, *(f"{key}={value!r}" for key, value in defaults.items())]
            )
            raise TypeError(f"the arguments of this method of {self.name} are ({expected})")
        return tuple(given[name] for name in self._names), *(given[name] for name in defaults)

    def _valid(
        self, shapes: tuple[ArrayLike, ...], loc: ArrayLike
    ) -> tuple[Array, list[Array], Array]:
        """Where the arguments give a law; and the shapes and `loc` of those elements."""
        *arrays, shift = np.broadcast_arrays(*map(numbers, [*self._names, "loc"], [*shapes, loc]))
        is_valid = np.asarray(~np.isnan(self.pmf(-np.inf, *arrays) + shift))
        return is_valid, [array[is_valid] for array in arrays], shift[is_valid]

    def _spread(self, is_valid: Array, values: ArrayLike) -> Any:
        out = np.full(is_valid.shape, self.badvalue, float)
        out[is_valid] = values
        return out[()]

    def stats(self, *args: Any, **kwds: Any) -> Any:
        """Mean, variance, skewness and excess kurtosis, as far as `moments` has 'mvsk'."""
        shapes, loc, names = self._bind(args, kwds, loc=0, moments="mv")
        mean, *others = moments(self._form, shapes)
        if not (isinstance(loc, int) and loc == 0):
            shift = numbers("loc", loc)
            mean, others = mean + shift, [np.where(np.isnan(shift), np.nan, own) for own in others]
        named = zip("mvsk", [mean, *others], strict=True)
        out = tuple(values[()] for name, values in named if name in names)
        return out[0] if len(out) == 1 else out

    def _stats(self, *args: Any, moments: str = "", **kwds: Any) -> Any:
        return self.stats(*args, **kwds, moments="mvsk")

    def moment(self, order: int, *args: Any, **kwds: Any) -> Any:
        """E X**order, for a whole `order` from 0."""
        if order < 0 or order != math.floor(order):
            raise ValueError(f"order = {order}, but it must be a whole number from 0")
        is_valid, valid, shift = self._valid(*self._bind(args, kwds, loc=0))
        # A negative `loc` makes terms cancel, and a high order makes their weights overflow.
        is_delicate = order > 100 or (shift < 0).any()
        convert = np.frompyfunc(lambda x: x if math.isinf(x) else Fraction(x), 1, 1)
        *valid, shift = (
            convert(exact(own).astype(object)) if is_delicate else own.astype(float)
            for own in [*valid, shift]
        )
        with np.errstate(over="ignore", divide="ignore"):
            values = _moments.raw(int(order), lambda i: self._falling_factor(i, *valid), shift)
        return self._spread(is_valid, numbers("moment", values))

    @property
    def generic_moment(self) -> Callable[..., Any]:
        """SciPy's own stops summing early."""
        return self.moment

    @generic_moment.setter
    def generic_moment(self, _scipys: object) -> None:
        pass

    def support(self, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """The least and the greatest count."""
        shapes, loc = self._bind(args, kwds, loc=0)
        *arrays, shift = map(numbers, [*self._names, "loc"], [*shapes, loc])
        shape = np.broadcast(*arrays, shift).shape
        if are_ordinary(self._form, tuple(arrays)) and isinstance(loc, int):
            ends = (exact(end) + exact(shift) if loc else end for end in self._get_support(*arrays))
            first, last = (np.full(shape, narrowed(end))[()] for end in ends)
            return first, last
        is_valid, arrays, shift = self._valid(shapes, loc)
        first, last = (narrowed(exact(end) + exact(shift)) for end in self._get_support(*arrays))
        if not is_valid.all():
            return self._spread(is_valid, first), self._spread(is_valid, last)
        return first.reshape(shape)[()], last.reshape(shape)[()]

    def nnlf(self, theta: Any, x: ArrayLike) -> Any:
        """The negative log-likelihood of `x`, where `theta` is the shapes and then `loc`."""
        if len(theta) != len(self._names) + 1:
            raise ValueError(f"theta must be ({', '.join(self._names)}, loc)")
        if np.isnan(self.pmf(-np.inf, *theta)).any():
            return np.inf
        return -np.sum(self.logpmf(x, *theta), axis=0)

    def entropy(self, *args: Any, **kwds: Any) -> Any:
        """The entropy, in nats."""
        is_valid, valid, _ = self._valid(*self._bind(args, kwds, loc=0))
        return self._spread(
            is_valid, [self._one_entropy(shapes) for shapes in zip(*valid, strict=True)]
        )

    def _entropy(self, *args: Any, **kwds: Any) -> Any:
        return self.entropy(*args, **kwds)

    def _one_entropy(self, shapes: tuple[Any, ...]) -> float:
        _, variance, skewness, kurtosis = moments(self._form, shapes)
        # That of the normal law, and the first term of Edgeworth's series. The next is under 1e-16.
        if variance > 1e8 and abs(skewness) < 1e-4 and abs(kurtosis) < 1e-7:
            return float((math.log(math.tau * math.e) + math.log(variance)) / 2 - skewness**2 / 12)

        shapes = self._nearest_zero(*shapes)

        def term(counts: Array) -> Array:
            logs = self._logpmf(counts, *shapes)
            return np.exp(logs) * -np.maximum(logs, -1e3)  # type: ignore[no-any-return]

        def total(function: Callable[[Array], Array]) -> float:
            return self._sum(SmoothSummation(function, _LEAST_INTERPOLATED), shapes, counts, body)

        # Doubles skip counts beyond 2**53, which matters only if the masses change quickly there.
        counts, body = self._ranges(shapes)
        if body[1] > 2**50 and not abs(total(lambda k: self._pmf(k, *shapes)) - 1) < 1e-11:
            raise ValueError("the entropy of this law needs counts that no double holds")
        return total(term) + 0.0

    def _sum(
        self, summation: Summation, shapes: tuple[Any, ...], counts: Range, body: Range
    ) -> float:
        """The sum over some `counts`, which starts with those of the `body`."""
        return summation.over(counts, body)

    def _ranges(self, shapes: tuple[Any, ...]) -> tuple[Range, Range]:
        """The counts whose masses do not underflow, and those of the body."""
        tails = [5e-324, _BODY_TAIL]
        (first, low), (last, high) = (
            self.ppf(tails, *shapes).tolist(),
            self.isf(tails, *shapes).tolist(),
        )
        return (first, last), (low, high)

    def expect(
        self,
        func: Callable[[Array], Any] | None = None,
        args: tuple[Any, ...] = (),
        loc: float = 0,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        maxcount: int = 1000,
        tolerance: float = 1e-10,
        chunksize: int = 32,
    ) -> Any:
        """The sum of func(k) pmf(k) from `lb` to `ub`, over their probability if `conditional`.

        It sums every count until the terms are negligible. If that takes more than 1e8 of them, or
        `maxcount` if that is greater, it raises ValueError. The last two arguments are ignored.
        """
        shapes, _ = self._bind(tuple(args), {}, loc=0)
        if np.isnan(self.pmf(-np.inf, *shapes, loc)):
            return np.float64(self.badvalue)
        shapes, shift = tuple(np.asarray(shape).item() for shape in shapes), float(loc)
        if func is None and lb is None and ub is None:
            return self.mean(*shapes) + shift
        first, last = map(float, self.support(*shapes))
        first = max(first, np.ceil(-np.inf if lb is None else float(lb) - shift))
        last = min(last, np.floor(np.inf if ub is None else float(ub) - shift))
        if first > last:
            return np.float64(np.nan if conditional else 0)

        # A condition may be far out in a tail, so the masses are scaled by its greatest, roughly.
        (least, most), body = self._ranges(shapes)
        median = self.median(*shapes)
        nearest = min(max(median, first), last)
        ln_scale = self.logpmf(nearest, *shapes) if conditional and nearest != median else 0.0
        if ln_scale == 0:
            first, last = max(first, least), min(last, most)
        if first > last or ln_scale == -np.inf:
            return np.float64(np.nan if conditional else 0)

        def total(function: Callable[[Array], Any]) -> np.float64:
            def term(counts: Array) -> Array:
                masses = (
                    np.exp(self._logpmf(counts, *shapes) - ln_scale)
                    if ln_scale
                    else self.pmf(counts, *shapes)
                )
                matter = masses > 0
                masses[matter] *= function(counts[matter] + shift) if matter.any() else 0
                return masses  # type: ignore[no-any-return]

            summation = Summation(term, max(_MOST_SUMMED, maxcount))
            return np.float64(self._sum(summation, shapes, (first, last), body))

        value = total(func or (lambda k: k))
        return value / total(lambda k: 1.0) if conditional else value

    def rvs(self, *args: Any, random_state: Any = None, **kwds: Any) -> Any:
        """Draws with the arguments of SciPy's `rvs`. Each takes one word of `random_state`."""
        shapes, loc, size = self._bind(args, kwds, loc=0, size=None)
        # As in SciPy, leading axes of length 1 are dropped.
        arrays = list(map(numbers, [*self._names, "loc"], [*shapes, loc]))
        shape = (
            np.broadcast_shapes(*(array.shape for array in arrays))
            if any(array.ndim for array in arrays)
            else ()
        )
        while shape[:1] == (1,):
            shape = shape[1:]
        *arrays, shift = (
            np.broadcast_to(
                array.reshape(array.shape[array.ndim - len(shape) :])
                if array.ndim > len(shape)
                else array,
                shape,
            )
            if array.ndim
            else array
            for array in arrays
        )
        size = shape if size is None else size
        if shift.ndim and np.broadcast_shapes(shape, size) != np.broadcast_shapes(size):
            raise ValueError(f"size {size} does not hold parameters of shape {shape}")

        is_shifted = shift.any()
        if is_shifted:
            self._check_shift(arrays, shift)
        out = self._rvs(
            *arrays,
            size=size,
            random_state=self.random_state if random_state is None else random_state,
        )
        if is_shifted:
            np.add(
                out,
                shift if shift.dtype.kind == "f" else shift.astype(np.int64),
                out=out,
                casting="unsafe",
            )
        return out if out.ndim else int(out)

    def _check_shift(self, shapes: list[Array], loc: Array) -> None:
        shift = loc.astype(float)
        last = self.isf(2.0**-65, *shapes) if (shift > 0).any() else 0
        if not (np.abs(shift) < 2**63).all() or np.any((last + shift >= 2**63) & (last < 2**63)):
            raise ValueError("loc must be finite, and so small that the draws fit in int64")

    def _rvs(self, *args: Any, size: Any = None, random_state: Any = None, **kwds: Any) -> Any:
        return draw(self._form, _bits_of(random_state), self._bind(args, kwds)[0], size)
