"""Filtering as products of small matrices, which BLAS does faster than any loop of ours.

A filter that slides along a signal is a banded matrix whose rows repeat. Cut the output into
blocks: each is a window of the input times one and the same small matrix. The windows are views
of the signal, so nothing is copied except at the two ends, where they reach beyond it.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.transforms._boundaries import Terms, extension

_CHUNK = 2**16  # samples at a time, so that all the products find them in the cache
_SHORT = 2**12  # a single signal this short is copied into windows: fewer calls beat fewer bytes
_DENSE = 64  # rows this short are all ends, and get one full matrix


class Banded:
    """A banded map from signals of `n` samples to signals of `count`.

    Block j of output o is the sum over the inputs i of ``window @ matrices[o, i]``, where the
    window begins at ``start + j * hop`` in input i, extended by `mode`.
    """

    def __init__(self, matrices: Array, start: int, hop: int, n: int, count: int, mode: str):
        self.matrices = [list(row) for row in matrices]
        self.dtype, (self.width, self.block) = matrices.dtype, matrices.shape[2:]
        self.start, self.hop, self.n, self.count, self.mode = start, hop, n, count, mode
        self.blocks = -(-count // self.block)
        # The blocks from first to last, exclusive, are whole and see only true samples.
        self.first = min(-(start // hop), count // self.block)
        last = min((n - self.width - start) // hop + 1, count // self.block)
        self.last = max(self.first, last)

    def __call__(self, inputs: Sequence[Array], axis: int) -> list[Array]:
        shape = inputs[0].shape
        if len(shape) == 1 and self.n <= _SHORT:
            windows = [_gather(x, self._everywhere, 0) for x in inputs]
            return [_dot(windows, row).ravel()[: self.count] for row in self.matrices]
        axis %= len(shape)
        outer, inner = prod(shape[:axis]), prod(shape[axis + 1 :])
        inputs = [np.ascontiguousarray(x).reshape(outer, self.n, inner) for x in inputs]
        outputs = [np.empty((outer, self.count, inner), self.dtype) for _ in self.matrices]
        fill = self._fill_dense if self.n <= _DENSE else self._fill
        rows = max(1, _CHUNK // (self.n * inner))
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
        return self._terms(np.arange(self.blocks))

    @cached_property
    def _ends(self) -> Terms:
        return self._terms(np.r_[: self.first, self.last : self.blocks])

    @cached_property
    def _dense(self) -> list[list[Array]]:
        windows = _gather(np.eye(self.n, dtype=self.dtype), self._everywhere, 1)
        return [
            [(windows @ matrix).reshape(self.n, -1)[:, : self.count].copy() for matrix in row]
            for row in self.matrices
        ]

    def _fill_dense(self, inputs: list[Array], outputs: list[Array]) -> None:
        for row, y in zip(self._dense, outputs, strict=True):
            _multiply([x[:, None] for x in inputs], row, y[:, None])

    def _fill(self, inputs: list[Array], outputs: list[Array]) -> None:
        """Compute (rows, count, inner) outputs from (rows, n, inner) inputs."""
        rows, _, inner = inputs[0].shape
        step = max(1, _CHUNK // (self.hop * inner))
        for j in range(self.first, self.last, step):
            blocks = min(step, self.last - j)
            begin = self.start + j * self.hop
            windows = [_windows(x, begin, blocks, self.hop, self.width) for x in inputs]
            for row, y in zip(self.matrices, outputs, strict=True):
                _multiply(windows, row, _windows(y, j * self.block, blocks, self.block, self.block))
        head, tail = self.first * self.block, self.last * self.block
        if tail - head < self.count:
            windows = [_gather(x, self._ends, 1) for x in inputs]
            ends = np.empty((rows, windows[0].shape[1], self.block, inner), self.dtype)
            flat = ends.reshape(rows, -1, inner)
            for row, y in zip(self.matrices, outputs, strict=True):
                _multiply(windows, row, ends)
                y[:, :head] = flat[:, :head]
                y[:, tail:] = flat[:, head : head + self.count - tail]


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
    spread = (..., *[None] * (x.ndim - 1 - axis))
    total = x.take(index, axis) * weight[spread]
    for index, weight in terms[1:]:
        total += x.take(index, axis) * weight[spread]
    return total


def _dot(windows: list[Array], matrices: list[Array]) -> Array:
    total = windows[0].dot(matrices[0])
    if len(windows) == 2:
        total += windows[1].dot(matrices[1])
    return total


def _multiply(windows: list[Array], matrices: list[Array], out: Array) -> None:
    """Set `out` to the sum of the products of one or two inputs' windows with their matrices."""
    _product(windows[0], matrices[0], out)
    if len(windows) == 2:
        out += _product(windows[1], matrices[1], np.empty(out.shape, out.dtype))


def _product(windows: Array, matrix: Array, out: Array) -> Array:
    rows, blocks, width, inner = windows.shape
    if inner > 1:
        return np.matmul(matrix.T, windows, out=out)
    # BLAS refuses a matrix whose rows overlap, so take windows that lie far enough apart:
    # one from each signal, or every so many from the same signal, whichever needs fewer calls.
    source, target = windows[..., 0], out[..., 0]
    apart = -(-width * windows.itemsize // windows.strides[1]) if blocks > 1 else 1
    if blocks <= rows * apart:
        np.matmul(source.swapaxes(0, 1), matrix, out=target.swapaxes(0, 1))
    else:
        for phase in range(apart):
            np.matmul(source[:, phase::apart], matrix, out=target[:, phase::apart])
    return out
