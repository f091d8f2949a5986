"""The filter-bank step, repeated over levels and axes (Jawerth and Sweldens, §9 and §13).

The square decomposition takes one step along every axis, and repeats on the approximation alone.
The stationary transform does the same without downsampling. The rectangular decomposition takes
all the steps along one axis before it turns to the next.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from wavelab._inputs import Array, checked_results
from wavelab.transforms.filter_bank import _step as bank
from wavelab.transforms.filter_bank._interval import precondition
from wavelab.transforms.filter_bank._stationary_step import (
    analyze_stationary,
    synthesize_stationary,
)
from wavelab.wavelets._wavelet import Wavelet


class Pyramid(NamedTuple):
    """All that fixes a transform of arrays of one shape."""

    wavelet: Wavelet
    mode: str
    level: int
    axes: tuple[int, ...]
    shape: tuple[int, ...]
    kind: str  # "square", "rectangular" or "stationary"
    precondition: bool = False

    def labels(self) -> list[tuple[tuple[int, str], ...]]:
        """For each array that `forward` returns, its level and "a" or "d" along each axis."""
        levels, top, count = range(self.level, 0, -1), (self.level, "a"), len(self.axes)
        if self.kind == "rectangular":
            return list(product([top, *((level, "d") for level in levels)], repeat=count))
        groups = [list(product([(j, "a"), (j, "d")], repeat=count))[1:] for j in levels]
        return [(top,) * count, *(label for group in groups for label in group)]

    @lru_cache(maxsize=256)  # noqa: B019 (a pyramid holds no data)
    def shapes(self) -> tuple[tuple[int, ...], ...]:
        """The shape of the samples, and then that of the approximation after each step."""
        shape, shapes = list(self.shape), [self.shape]
        for _ in range(self.level):
            for axis in self.axes if self.kind != "stationary" else ():
                shape[axis] = bank.coefficient_count(shape[axis], self.wavelet, self.mode)
            shapes.append(tuple(shape))
        return tuple(shapes)

    def forward(self, x: Array) -> list[Array]:
        x = self._conditioned(x, inverse=False)
        if self.kind != "rectangular":
            return self._descend(x, self.axes)
        arrays = [x]
        for axis in self.axes:
            arrays = [part for _ in arrays[:] for part in self._descend(arrays.pop(0), (axis,))]
        return arrays

    def inverse(self, arrays: Sequence[Array]) -> Array:
        with checked_results() as results:
            results.append(self._rebuild(arrays))
        return results[0]

    def _rebuild(self, arrays: Sequence[Array]) -> Array:
        parts = list(arrays)
        if len(types := {array.dtype for array in arrays}) > 1:
            parts = [array.astype(np.result_type(*types), copy=False) for array in arrays]
        if self.kind != "rectangular":
            return self._conditioned(self._ascend(parts, self.axes), inverse=True)
        size = self.level + 1
        for axis in reversed(self.axes):
            parts = [self._ascend(parts[i : i + size], (axis,)) for i in range(0, len(parts), size)]
        return self._conditioned(parts[0], inverse=True)

    def _conditioned(self, x: Array, inverse: bool) -> Array:
        return precondition(x, self.wavelet, self.axes, inverse) if self.precondition else x

    def _descend(self, x: Array, axes: tuple[int, ...]) -> list[Array]:
        arrays, w = [x], self.wavelet
        for done in range(self.level):
            parts = [arrays.pop(0)]
            for axis in axes:
                # Taking each part off the list frees it as soon as it has been split.
                for _ in range(len(parts)):
                    if self.kind == "stationary":
                        parts += analyze_stationary(parts.pop(0), w, axis, 2**done)
                    else:
                        parts += bank.analyze(parts.pop(0), w, self.mode, axis, self.shape[axis])
            arrays = parts + arrays
        return arrays

    def _ascend(self, arrays: list[Array], axes: tuple[int, ...]) -> Array:
        w, mode, size = self.wavelet, self.mode, 2 ** len(axes) - 1
        parts, shapes = arrays[:1], self.shapes()
        if size == 1 and self.kind != "stationary":
            (a, *details), (axis,) = arrays, axes
            for d, shape in zip(details, shapes[-2::-1], strict=True):
                a = bank.synthesize(a, d, w, mode, axis, shape[axis], self.shape[axis])
            return a
        for first, done in zip(range(1, len(arrays), size), range(self.level)[::-1], strict=True):
            parts += arrays[first : first + size]
            for axis in reversed(axes):
                n = shapes[done][axis]
                for _ in range(len(parts) // 2):
                    a, d, *parts = parts
                    if self.kind == "stationary":
                        parts.append(synthesize_stationary(a, d, w, axis, 2**done))
                    else:
                        parts.append(bank.synthesize(a, d, w, mode, axis, n, self.shape[axis]))
        return parts[0]
