"""Filtering as products of small matrices, which BLAS does faster than any loop of ours.

A filter that slides along a signal is a banded matrix whose rows repeat. Cut the output into
blocks: each is a window of the input times one and the same small matrix. The windows are views
of the signal, so nothing is copied except at the two ends, where they reach beyond it. Two inputs
are first woven into one, as a[0], d[0], a[1], d[1], ..., and two outputs are computed woven. Either
halves the number of products.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import product
from math import prod
from typing import Any

import numpy as np

from wavelab._cores import helped, share
from wavelab._inputs import Array
from wavelab.transforms.filter_bank._boundaries import Terms, extension

_CHUNK = 2**17  # samples at a time, so that all the products find them in the cache
_SHORT = 2**12  # a single signal this short is copied into windows: fewer calls beat fewer bytes
_SMALL_PRODUCT = 2**17  # multiplications
_DENSE = 64  # rows this short are all ends, and get one full matrix


class Banded:
    """A banded map from signals of `n` samples, extended by `mode`, to signals of `count`.

    Sample t of block j of output o is Σ_k Σ_i input_i[start + j hop + k] taps[o, k, i, t].
    """

    def __init__(self, taps: Array, start: int, hop: int, n: int, count: int, mode: str):
        self.dtype, (self.width, self.inputs, self.block) = taps.dtype, taps.shape[1:]
        self.matrices = [np.ascontiguousarray(t.reshape(-1, self.block)) for t in taps]
        self.start, self.hop, self.n, self.count, self.mode = start, hop, n, count, mode
        self.blocks = -(-count // self.block)
        # The blocks from first to last, exclusive, are whole and see only true samples.
        self.first = min(-(start // hop), count // self.block)
        last = min((n - self.width - start) // hop + 1, count // self.block)
        self.last = max(self.first, last)

    def __call__(self, inputs: Sequence[Array], axis: int) -> list[Array]:
        """The outputs along one axis."""
        shape = inputs[0].shape
        if len(shape) == 1 and self.n <= _SHORT:
            x, terms = inputs[0] if self.inputs == 1 else np.concatenate(inputs), self._everywhere
            windows = x[terms[0][0]] if terms[0][1] is None else _gather(x, terms, 0)
            outputs = []
            for matrix in self.matrices:
                outputs.append(windows.dot(matrix).ravel()[: self.count])
            return outputs
        axis %= len(shape)
        outer, inner = prod(shape[:axis]), prod(shape[axis + 1 :])
        inputs = [np.ascontiguousarray(x).reshape(outer, self.n, inner) for x in inputs]
        outputs = [np.empty((outer, self.count, inner), self.dtype) for _ in self.matrices]
        # A piece is some rows, and a run of their inner blocks or else their ends.
        rows = max(1, _CHUNK // (self.n * self.inputs * inner))
        step = max(1, _CHUNK // (self.hop * self.inputs * inner))
        runs = [range(j, min(j + step, self.last)) for j in range(self.first, self.last, step)]
        runs = [range(0)] if self.n <= _DENSE else [*runs, range(0)]
        pieces = product((slice(row, row + rows) for row in range(0, outer, rows)), runs)
        fill = partial(self._fill, inputs, outputs)
        # This is `share`, two calls shallower for whoever follows a step down to its product.
        with helped(fill, pieces, outer * self.n * inner * self.inputs) as ours:
            for piece in ours:
                fill(piece)
        return [y.reshape(*shape[:axis], self.count, *shape[axis + 1 :]) for y in outputs]

    def _terms(self, blocks: Array) -> Terms:
        positions = self.start + self.hop * blocks[:, None] + np.arange(self.width)
        return [
            (index, None if weight is None else weight.astype(self.dtype))
            for index, weight in extension(positions, self.n, self.mode)
        ]

    @cached_property
    def _everywhere(self) -> Terms:
        """All the woven windows, as places in the inputs when those stand end to end."""
        k, i = np.divmod(np.arange(self.width * self.inputs), self.inputs)
        return [
            (index.take(k, 1) + self.n * i, None if weight is None else weight.take(k, 1))
            for index, weight in self._terms(np.arange(self.blocks))
        ]

    @cached_property
    def _woven_matrix(self) -> Array:
        return np.stack(self.matrices, -1).reshape(-1, 2 * self.block)

    @cached_property
    def _ends(self) -> Terms:
        return self._terms(np.r_[: self.first, self.last : self.blocks])

    @cached_property
    def _dense(self) -> list[Array]:
        windows = _gather(np.eye(self.inputs * self.n, dtype=self.dtype), self._everywhere, 1)
        full = [(windows @ matrix).reshape(len(windows), -1) for matrix in self.matrices]
        return [matrix[:, : self.count].copy() for matrix in full]

    def _fill(self, inputs: list[Array], outputs: list[Array], piece: tuple[slice, range]) -> None:
        """Compute a piece of (rows, count, inner) outputs from (rows, n, inner) inputs."""
        inputs, outputs, run = (
            [x[piece[0]] for x in inputs],
            [y[piece[0]] for y in outputs],
            piece[1],
        )
        (rows, _, inner), many, blocks = inputs[0].shape, self.inputs, len(run)
        head, tail = self.first * self.block, self.last * self.block
        if self.n <= _DENSE:
            x = inputs[0] if many == 1 else np.concatenate(inputs, 1)
            for matrix, y in zip(self._dense, outputs, strict=True):
                _product(x[:, None], matrix, y[:, None])
        elif run:
            source, begin, place = inputs[0], self.start + run[0] * self.hop, run[0] * self.block
            if many > 1:
                stop = begin + (blocks - 1) * self.hop + self.width
                source, begin = _woven([x[:, begin:stop] for x in inputs]), 0
            windows = _windows(source, begin, blocks, many * self.hop, many * self.width)
            if inner > 1 or len(outputs) == 1 or self.block >= 8:
                for matrix, y in zip(self.matrices, outputs, strict=True):
                    _product(windows, matrix, _windows(y, place, blocks, self.block, self.block))
            else:
                woven = np.empty((rows, blocks, 2 * self.block, 1), self.dtype)
                _product(windows, self._woven_matrix, woven)
                for o, y in enumerate(outputs):
                    y[:, place : place + blocks * self.block] = woven.reshape(rows, -1, 1)[:, o::2]
        elif tail - head < self.count:
            # The blocks at the two ends reach beyond the signal, so their windows are copies.
            windows = _gather(inputs[0], self._ends, 1)
            if many > 1:
                windows = _woven([windows, _gather(inputs[1], self._ends, 1)])
            ends = np.empty((rows, windows.shape[1], self.block, inner), self.dtype)
            flat = ends.reshape(rows, -1, inner)
            for matrix, y in zip(self.matrices, outputs, strict=True):
                _product(windows, matrix, ends)
                y[:, :head] = flat[:, :head]
                y[:, tail:] = flat[:, head : head + self.count - tail]


def banded_taps(filters: Array, index: Array, dtype: np.dtype) -> Array:
    """filters[i, o, index[k, t]] at [o, k, i, t], and zero where the filters have no such tap."""
    inside = (index >= 0) & (index < filters.shape[2])
    return (filters.take(index, 2, mode="clip") * inside).transpose(1, 2, 0, 3).astype(dtype)


def _woven(inputs: list[Array]) -> Array:
    """Two inputs, taking turns along their last axis but one."""
    *before, n, inner = inputs[0].shape
    woven = np.empty((*before, 2 * n, inner), inputs[0].dtype)
    woven[..., 0::2, :], woven[..., 1::2, :] = inputs
    return woven


def butterfly(u: Array, v: Array, plus: Array, minus: Array) -> None:
    """Set `plus` and `minus` to (u ± v)/√2, for arrays of shape (pairs, inner).

    This is Haar's whole step. It is too thin for BLAS, and done this way equal neighbours have a
    detail of exactly zero.
    """
    step = max(1, _CHUNK // 2 // u.shape[1])
    order: Any = "F" if u.shape[1] < 8 else "C"  # keeps NumPy's innermost loop long

    def fill(i: int) -> None:
        left, right = u[i : i + step], v[i : i + step]
        for combine, out in (np.add, plus), (np.subtract, minus):
            part = out[i : i + step]
            total = combine(left, right, part if part.flags.contiguous else None, order=order)
            np.multiply(total, 0.5**0.5, part, order=order)

    share(fill, range(0, len(u), step), 2 * u.size)


def _windows(x: Array, begin: int, blocks: int, hop: int, width: int) -> Array:
    """A (rows, blocks, width, inner) view of a contiguous (rows, n, inner) array."""
    rows, n, inner = x.shape
    sample = inner * x.itemsize
    strides = (n * sample, hop * sample, sample, x.itemsize)
    return np.ndarray((rows, blocks, width, inner), x.dtype, x, begin * sample, strides)


def _gather(x: Array, terms: Terms, axis: int) -> Array:
    index, weight = terms[0]
    if weight is None:
        return x.take(index, axis)
    across = (..., *[None] * (x.ndim - 1 - axis))
    total = x.take(index, axis) * weight[across]
    for index, weight in terms[1:]:
        total += x.take(index, axis) * weight[across]
    return total


def _product(windows: Array, matrix: Array, out: Array) -> None:
    rows, blocks, width, inner = windows.shape
    if inner > 1:
        np.matmul(matrix.T, windows, out=out)
        return
    # BLAS refuses a matrix whose rows overlap, so take windows that lie far enough apart:
    # one from each signal, or every so many from the same signal, whichever needs fewer calls.
    source, target = windows[..., 0], out[..., 0]
    apart = -(-width * windows.itemsize // windows.strides[1]) if blocks > 1 else 1
    if blocks <= rows * apart:
        np.matmul(source.swapaxes(0, 1), matrix, out=target.swapaxes(0, 1))
        return
    # One call makes many products, each too small for BLAS to wake threads of its own.
    most = max(_SMALL_PRODUCT // matrix.size, 1)
    groups = -(-blocks // (apart * most))
    if whole := blocks - blocks % (groups * apart):
        left, right = (
            part[:, :whole].reshape(rows, groups, -1, apart, part.shape[2]).swapaxes(2, 3)
            for part in (source, target)
        )
        np.matmul(left, matrix, out=right)
    if whole < blocks:
        np.matmul(source[:, whole:, None], matrix, out=target[:, whole:, None])
