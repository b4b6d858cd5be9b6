"""Whole calls of the generator: all is checked first, and then drawn piece by piece."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random import BitGenerator
from numpy.typing import ArrayLike

from invariate import _native
from invariate._arrays import (
    Array,
    Shape,
    Size,
    contiguous,
    indices,
    joint_shape,
    numbers,
    part,
    pieces,
    place,
)
from invariate._signatures import Signature


def draw(bits: BitGenerator, signature: Signature, values: Sequence[ArrayLike], size: Size) -> Any:
    arrays = list(map(numbers, signature.harmless, values))
    out = np.empty(joint_shape((array.shape for array in arrays), size), np.int64)
    _check(signature, arrays)
    with bits.lock:
        for index in indices(out.shape):
            _native.draw(signature.form, bits.capsule, pieces(arrays, out.shape, index), out[index])
    return int(out) if size is None and out.ndim == 0 else out


def multinomial(bits: BitGenerator, n: ArrayLike, pvals: ArrayLike, size: Size) -> Array:
    n, pvals = numbers("n", n), numbers("pvals", pvals)
    if pvals.ndim == 0 or pvals.shape[-1] == 0:
        raise ValueError(f"pvals has shape {pvals.shape}, but it must have at least one category")
    shape, width = joint_shape([n.shape, pvals.shape[:-1]], size), pvals.shape[-1]
    out = np.empty((*shape, width), np.int64)
    _check_counts("n", n)
    _check_pvals(pvals)
    with bits.lock:
        for index in indices(shape, width):
            is_shared = pvals.size == width
            rows = (
                contiguous(pvals, np.float64)
                if is_shared
                else part(pvals, out.shape, index, np.float64)
            )
            _native.multinomial(bits.capsule, pieces([n], shape, index)[0], rows, out[index])
    return out


def multivariate_hypergeometric(
    bits: BitGenerator, colors: ArrayLike, nsample: ArrayLike, size: Size
) -> Array:
    colors, nsample = numbers("colors", colors), numbers("nsample", nsample)
    if colors.ndim != 1 or nsample.ndim != 0:
        raise ValueError("colors must have one axis, and nsample none")
    shape = joint_shape([], size)
    out = np.empty((*shape, len(colors)), np.int64)
    _check_counts("colors", colors)
    _check_counts("nsample", nsample)
    colors, drawn = contiguous(colors, np.uint64), int(nsample)
    # By halves, whose sums cannot wrap.
    total = (int((colors >> 32).sum()) << 32) + int((colors & 0xFFFF_FFFF).sum())
    if not drawn <= total < 2**64:
        raise ValueError(
            f"sum(colors) = {total}, but it must be from nsample = {drawn} to 2**64 - 1"
        )
    with bits.lock:
        for index in indices(shape, len(colors)) if len(colors) else []:
            _native.multivariate_hypergeometric(bits.capsule, colors, drawn, out[index])
    return out


def _check(signature: Signature, arrays: Sequence[Array]) -> None:
    names, harmless = list(signature.harmless), signature.harmless.values()
    arrays = [a if a.size else np.array(value) for a, value in zip(arrays, harmless, strict=True)]
    shape, done = joint_shape(array.shape for array in arrays), 0
    for index in indices(shape):
        piece = pieces(arrays, shape, index)
        length = max(array.size for array in piece)
        if fault := _native.check(signature.form, piece, length):
            shown = [
                _show(name, a, done + fault[0], shape)
                for name, a in zip(names, arrays, strict=True)
            ]
            if fault[1] is None:
                raise ValueError(
                    f"{' with '.join(filter(None, shown))} gives draws that do not fit in int64"
                )
            raise ValueError(f"{shown[fault[1][0]]}, but it must be {fault[1][1]}")
        done += length


def _check_counts(name: str, counts: Array) -> None:
    """As the n of a binomial that draws them all."""
    _check(Signature(_native.Form.BINOMIAL, {name: 0, "": 1.0}), [counts, np.array(1.0)])


def _check_pvals(pvals: Array) -> None:
    done = 0
    for index in indices(pvals.shape[:-1], pvals.shape[-1]):
        rows = contiguous(pvals[index], np.float64)
        if fault := _native.check_pvals(rows):
            position, is_sum = done + fault[0], fault[1]
            if not is_sum:
                shown = _show("pvals", pvals, position, pvals.shape)
                raise ValueError(f"{shown}, but it must be in [0, 1]")
            row = place(pvals, position, pvals.shape)[:-1]
            where, total = ", ".join([*map(str, row), ":-1"]), math.fsum(pvals[row][:-1])
            raise ValueError(f"sum(pvals[{where}]) = {total}, but it must be at most 1")
        done += rows.size


def _show(name: str, array: Array, position: int, shape: Shape) -> str:
    index = place(array, position, shape)
    return name and f"{name}{list(index) or ''} = {array[index].item()}"
