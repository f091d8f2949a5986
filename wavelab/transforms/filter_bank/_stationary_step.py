"""One step of the filter bank without downsampling, on a periodic signal.

The taps of the filters stand `gap` samples apart. With s = 1 − L/2 as for periodization,

    a[t] = Σ_k h̃[k] x[t + gap (s + k)],    d[t] = Σ_k g̃[k] x[t + gap (s + k)].

The even and the odd t would each give x back, and the inverse averages the two.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.transforms.filter_bank._banded import Banded, banded_taps
from wavelab.wavelets._wavelet import Wavelet


def analyze_stationary_plainly(x: Array, w: Wavelet, gap: int) -> tuple[Array, Array]:
    """The sums as they stand, for one signal and finite filters."""
    t, k = np.arange(len(x)), np.arange(len(w.dec_lo))
    windows = x[(t[:, None] + gap * (1 - len(k) // 2 + k)) % len(x)]
    return windows @ w.dec_lo[::-1], windows @ w.dec_hi[::-1]


def analyze_stationary(x: Array, w: Wavelet, axis: int, gap: int) -> tuple[Array, Array]:
    """The periodic step without downsampling, by filters whose taps stand `gap` apart."""
    if not w.compact:
        low, high = (_circular(x, mask.conj(), axis) for mask in _masks(w, x, axis, gap, True))
        return low, high
    a, d = _with_holes([x], w, 1 - len(w.dec_lo) // 2, axis, gap)
    return a, d


def synthesize_stationary(a: Array, d: Array, w: Wavelet, axis: int, gap: int) -> Array:
    """The inverse of `analyze_stationary`."""
    if not w.compact:
        low, high = _masks(w, a, axis, gap, False) / 2
        return _circular(a, low, axis) + _circular(d, high, axis)
    return _with_holes([a, d], w, -len(w.rec_lo) // 2, axis, gap)[0]


def _masks(w: Any, x: Array, axis: int, gap: int, dual: bool) -> Array:
    """The responses of infinite filters with holes, at the frequencies of the FFT of `x`."""
    n = x.shape[axis]
    return np.sqrt(2) * w.centred_masks(2 * np.pi * (gap * np.arange(n) % n / n), dual)


def _circular(x: Array, response: Array, axis: int) -> Array:
    y = np.fft.ifft(np.fft.fft(x.swapaxes(axis, -1)) * response).swapaxes(axis, -1)
    return (y if np.iscomplexobj(x) else y.real).astype(x.dtype)


def _filters(w: Wavelet, inputs: int) -> Array:
    """Those of the step, which has one input, or of its inverse, which has two."""
    if inputs == 1:
        return np.array([[w.dec_lo[::-1], w.dec_hi[::-1]]])
    return np.array([[w.rec_lo[::-1]], [w.rec_hi[::-1]]]) / 2


@lru_cache(maxsize=256)
def _banded(
    w: Wavelet, inputs: int, s: int, rows: int, count: int, dtype: np.dtype, gap: int = 1
) -> Banded:
    block = 8 if gap == 1 else 16
    k, t = np.ogrid[: block + gap * (len(w.dec_lo) - 1), :block]
    taps = banded_taps(_filters(w, inputs), np.where((k - t) % gap, -1, (k - t) // gap), dtype)
    return Banded(taps, gap * s, block, rows, count, "periodic")


def _with_holes(inputs: list[Array], w: Wavelet, s: int, axis: int, gap: int) -> list[Array]:
    """y_o[t] = Σ_i Σ_k filters[i, o, k] x_i[t + gap (s + k)], periodically."""
    shape, taps = inputs[0].shape, len(w.dec_lo)
    n, before, after = shape[axis], shape[:axis], shape[axis + 1 :]
    if gap == 2 and not after:  # two columns starve BLAS, so multiply by the zeros in the holes
        return _banded(w, len(inputs), s, n, n, inputs[0].dtype, gap)(inputs, axis)
    # Written in rows of `gap` samples, the signal meets an ordinary filter down each column.
    count = rows = -(-n // gap)
    if n % gap:
        if taps * gap > 2 * n:
            return _wrapped(inputs, _filters(w, len(inputs)), gap * (s + np.arange(taps)), axis)
        rows = count + taps - 1
        pad = [(0, 0)] * len(shape)
        pad[axis] = (-s * gap, (rows + s) * gap - n)
        inputs, s = [np.pad(x, pad, "wrap") for x in inputs], 0
    step = _banded(w, len(inputs), s, rows, count, inputs[0].dtype)
    outputs = step([x.reshape(*before, rows, -1) for x in inputs], axis)
    keep = (*[slice(None)] * axis, slice(n))
    return [y.reshape(*before, -1, *after)[keep] for y in outputs]


def _wrapped(inputs: list[Array], filters: Array, lags: Array, axis: int) -> list[Array]:
    """The same for filters that go round and round the signal, in memory of the signal's size."""
    n = inputs[0].shape[axis]
    kernels = np.zeros((*filters.shape[:2], n))
    np.add.at(kernels.T, -lags % n, filters.T)
    outputs: list[Any] = [0] * filters.shape[1]
    for x, row in zip(inputs, kernels, strict=True):
        for o, kernel in enumerate(row):
            outputs[o] = outputs[o] + _circular(x, np.fft.fft(kernel), axis)
    return outputs
