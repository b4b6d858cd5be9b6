"""Cuts arrays of any shape, layout and dtype into the pieces that the compiled half takes."""

import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from types import EllipsisType
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from invariate._native import PIECE

Array = NDArray[Any]
Shape = tuple[int, ...]
Size = SupportsIndex | Iterable[SupportsIndex] | None
Index = tuple[int | slice | EllipsisType, ...]

_WIDEST = {"b": np.int64, "i": np.int64, "u": np.uint64, "f": np.float64}


def numbers(name: str, value: ArrayLike) -> Array:
    array = np.asarray(value)
    if array.dtype.kind == "O":
        array = np.array(array.tolist()).reshape(array.shape)
    # What is left holds huge integers, fractions and the like.
    if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
        array = array.astype(np.float64)
    if array.dtype.kind not in _WIDEST:
        given = repr(value) if array.ndim == 0 else f"an array of {array.dtype}"
        raise TypeError(f"{name} must be real numbers, not {given}")
    return array


def joint_shape(shapes: Iterable[Shape], size: Size = None) -> Shape:
    """That of the result: `size` if there is one, to which the others must broadcast."""
    distinct = {shape for shape in shapes if shape}
    joint = np.broadcast_shapes(*distinct) if len(distinct) > 1 else next(iter(distinct), ())
    if size is None:
        return joint
    shape = tuple(map(operator.index, np.atleast_1d(np.array(size, object))))
    if joint and np.broadcast_shapes(joint, shape) != shape:
        raise ValueError(f"size {shape} does not hold parameters of shape {joint}")
    return shape


def indices(shape: Shape, width: int = 1) -> Iterator[Index]:
    """Parts of `shape`, in C order, each of one element or of at most PIECE over `width`."""
    most = max(1, PIECE // width)
    if math.prod(shape) <= most:
        yield from [(...,)] if all(shape) else []
        return
    axis = next(axis for axis in range(len(shape)) if math.prod(shape[axis + 1 :]) <= most)
    step = most // math.prod(shape[axis + 1 :])
    for outer in np.ndindex(shape[:axis]):
        for start in range(0, shape[axis], step):
            yield (*outer, slice(start, start + step))


def contiguous(array: Array, dtype: DTypeLike | None = None) -> Array:
    array = np.ascontiguousarray(array, dtype or _WIDEST[array.dtype.kind])
    return array if array.flags.aligned else array.copy()


def part(array: Array, shape: Shape, index: Index, dtype: DTypeLike | None = None) -> Array:
    return contiguous(
        (array if array.shape == shape else np.broadcast_to(array, shape))[index], dtype
    )


def pieces(arrays: Sequence[Array], shape: Shape, index: Index) -> list[Array]:
    """The same part of each array. One that repeats a single value gives only that."""
    return [
        contiguous(array.flat[:1])
        if array.size == 1 or not any(array.strides)
        else part(array, shape, index)
        for array in arrays
    ]


def place(array: Array, position: int, shape: Shape) -> Shape:
    """The index into `array` of the element at this position of `shape`, in C order."""
    index = np.unravel_index(position, shape)[len(shape) - array.ndim :]
    return tuple(int(i) % length for i, length in zip(index, array.shape, strict=True))
