"""Filtering as products of small matrices, which BLAS does faster than any loop of ours.

A filter that slides along a signal is a banded matrix whose rows repeat. Cut the output into
blocks: each is a window of the input times one and the same small matrix. The windows are views
of the signal, so nothing is copied except at the two ends, where they reach beyond it. Two inputs
are first woven into one, as a[0], d[0], a[1], d[1], ..., and two outputs are computed woven. Either
halves the number of products.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.transforms.filter_bank._boundaries import Terms, extension

_CHUNK = 2**16  # samples at a time, so that all the products find them in the cache
_SHORT = 2**12  # a single signal this short is copied into windows: fewer calls beat fewer bytes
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
            windows = _gather(_joined(inputs, 0), self._everywhere, 0)
            return [windows.dot(matrix).ravel()[: self.count] for matrix in self.matrices]
        axis %= len(shape)
        outer, inner = prod(shape[:axis]), prod(shape[axis + 1 :])
        inputs = [np.ascontiguousarray(x).reshape(outer, self.n, inner) for x in inputs]
        outputs = [np.empty((outer, self.count, inner), self.dtype) for _ in self.matrices]
        fill = self._fill_dense if self.n <= _DENSE else self._fill
        rows = max(1, _CHUNK // (self.n * self.inputs * inner))
        for row in range(0, outer, rows):
            fill([x[row : row + rows] for x in inputs], [y[row : row + rows] for y in outputs])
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

    def _fill_dense(self, inputs: list[Array], outputs: list[Array]) -> None:
        x = _joined(inputs, 1)
        for matrix, y in zip(self._dense, outputs, strict=True):
            _product(x[:, None], matrix, y[:, None])

    def _fill(self, inputs: list[Array], outputs: list[Array]) -> None:
        """Compute (rows, count, inner) outputs from (rows, n, inner) inputs."""
        (rows, _, inner), many = inputs[0].shape, self.inputs
        step = max(1, _CHUNK // (self.hop * many * inner))
        for j in range(self.first, self.last, step):
            blocks, begin = min(step, self.last - j), self.start + j * self.hop
            source, place = inputs[0], j * self.block
            if many > 1:
                stop = begin + (blocks - 1) * self.hop + self.width
                source, begin = _woven([x[:, begin:stop] for x in inputs]), 0
            windows = _windows(source, begin, blocks, many * self.hop, many * self.width)
            if inner > 1 or len(outputs) == 1:
                for matrix, y in zip(self.matrices, outputs, strict=True):
                    _product(windows, matrix, _windows(y, place, blocks, self.block, self.block))
            else:
                woven = np.empty((rows, blocks, 2 * self.block, 1), self.dtype)
                _product(windows, self._woven_matrix, woven)
                for o, y in enumerate(outputs):
                    y[:, place : place + blocks * self.block] = woven.reshape(rows, -1, 1)[:, o::2]
                del woven  # so that the next one takes its place in the cache
        # The blocks at the two ends reach beyond the signal, so their windows are copies.
        head, tail = self.first * self.block, self.last * self.block
        if tail - head < self.count:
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


def _joined(inputs: Sequence[Array], axis: int) -> Array:
    return inputs[0] if len(inputs) == 1 else np.concatenate(inputs, axis)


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
    for i in range(0, len(u), step):
        left, right = u[i : i + step], v[i : i + step]
        for combine, out in (np.add, plus), (np.subtract, minus):
            part = out[i : i + step]
            total = combine(left, right, part if part.flags.contiguous else None, order=order)
            np.multiply(total, 0.5**0.5, part, order=order)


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
    else:
        for phase in range(apart):
            np.matmul(source[:, phase::apart], matrix, out=target[:, phase::apart])
