"""One step of the two-channel filter bank (Jawerth and Sweldens, §9, equations (35) to (37)).

With h̃ and g̃ the analysis filters read backwards, h and g the synthesis filters, L taps each,

    a[i] = Σ_k h̃[k] x[2i + s + k],    d[i] = Σ_k g̃[k] x[2i + s + k],
    x[t] = Σ_i h[t − 2i − s] a[i] + g[t − 2i − s] d[i].

The shift s is 2 − L, so that every coefficient that touches a sample is kept. With periodization
it is 1 − L/2, and one period is kept. The stationary step has i for 2i, and averages the two
reconstructions that this gives.
"""

from functools import lru_cache
from math import prod
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.transforms.filter_bank._banded import Banded, butterfly
from wavelab.wavelets._pointwise import refine
from wavelab.wavelets._wavelet import Wavelet


def analyze(
    x: Array, w: Wavelet, mode: str, axis: int, origin: int | None = None
) -> tuple[Array, Array]:
    """The approximation and detail coefficients of an admitted array along one axis.

    `origin` is the length before the first step, on which the ends of the interval depend.
    """
    if mode == "interval":
        from wavelab.transforms.filter_bank import _interval

        return _interval.analyze(x, w, axis, origin)
    if not w.compact:
        from wavelab.transforms.filter_bank import _fourier_step

        return _fourier_step.analyze(x, w, axis)
    if x.shape[axis] % 2 == 0 and is_haar(w):
        inner = prod(x.shape[axis:][1:])
        pairs = x.reshape(-1, 2, inner)
        a, d = (np.empty(_resized(x, axis, x.shape[axis] // 2), x.dtype) for _ in "ad")
        butterfly(pairs[:, 0], pairs[:, 1], a.reshape(-1, inner), d.reshape(-1, inner))
        return a, d
    a, d = _analysis(w, mode, x.shape[axis], x.dtype)([x], axis)
    return a, d


def synthesize(
    a: Array, d: Array, w: Wavelet, mode: str, axis: int, length: int, origin: int | None = None
) -> Array:
    """The `length` samples along one axis whose coefficients are `a` and `d`."""
    if a.dtype != d.dtype:
        a, d = (part.astype(np.result_type(a, d)) for part in (a, d))
    if mode == "interval":
        from wavelab.transforms.filter_bank import _interval

        return _interval.synthesize(a, d, w, axis, length, origin)
    if not w.compact:
        from wavelab.transforms.filter_bank import _fourier_step

        return _fourier_step.synthesize(a, d, w, axis, length)
    if length == 2 * a.shape[axis] and is_haar(w):
        inner = prod(a.shape[axis:][1:])
        pairs = np.empty((a.size // inner, 2, inner), a.dtype)
        butterfly(a.reshape(-1, inner), d.reshape(-1, inner), pairs[:, 0], pairs[:, 1])
        return pairs.reshape(_resized(a, axis, length))
    return _synthesis(w, mode, a.shape[axis], length, a.dtype)([a, d], axis)[0]


@lru_cache(maxsize=512)
def is_haar(w: Wavelet) -> bool:
    """Whether the step is just a sum and a difference of neighbours."""
    return w.compact and list(w.rec_hi) == list(w.dec_hi[::-1]) == [0.5**0.5, -(0.5**0.5)]


def _resized(x: Array, axis: int, length: int) -> list[int]:
    shape = list(x.shape)
    shape[axis] = length
    return shape


def coefficient_count(n: int, w: Wavelet, mode: str) -> int:
    """How many approximation coefficients one step makes of `n` samples."""
    return (n + 1 if mode in ("periodization", "interval") else n + len(w.rec_lo) - 1) // 2


def _shift(w: Wavelet, mode: str) -> int:
    return 1 - len(w.rec_lo) // 2 if mode == "periodization" else 2 - len(w.rec_lo)


def _block(taps: int) -> int:
    """Samples to a block: more would multiply more zeros, fewer would starve BLAS."""
    return 8 if taps <= 12 else 16


def _spread(filters: Array, index: Array, dtype: np.dtype) -> Array:
    """filters[i, o, index[k, t]] at [o, k, i, t], and zero where the filters have no such tap."""
    inside = (index >= 0) & (index < filters.shape[2])
    return (filters.take(index, 2, mode="clip") * inside).transpose(1, 2, 0, 3).astype(dtype)


@lru_cache(maxsize=512)
def _analysis(w: Wavelet, mode: str, n: int, dtype: np.dtype) -> Banded:
    block = _block(len(w.dec_lo))
    k, i = np.ogrid[: block - 2 + len(w.dec_lo), : block // 2]
    taps = _spread(np.array([[w.dec_lo[::-1], w.dec_hi[::-1]]]), k - 2 * i, dtype)
    return Banded(taps, _shift(w, mode), block, n, coefficient_count(n, w, mode), mode)


@lru_cache(maxsize=512)
def _synthesis(w: Wavelet, mode: str, n: int, length: int, dtype: np.dtype) -> Banded:
    s, block = _shift(w, mode), _block(len(w.rec_lo))
    start = -((s + len(w.rec_lo) - 1) // 2)
    i, t = np.ogrid[start : (block - 1 - s) // 2 + 1, :block]
    taps = _spread(np.array([[w.rec_lo], [w.rec_hi]]), t - 2 * i - s, dtype)
    return Banded(taps, start, block // 2, n, length, "periodic")


def analyze_stationary(x: Array, w: Wavelet, axis: int, gap: int) -> tuple[Array, Array]:
    """The periodic step without downsampling, by filters whose taps stand `gap` apart."""
    if not w.compact:
        low, high = (_circular(x, mask.conj(), axis) for mask in _masks(w, x, axis, gap, True))
        return low, high
    filters = np.array([[w.dec_lo[::-1], w.dec_hi[::-1]]])
    a, d = _with_holes([x], filters, _shift(w, "periodization"), axis, gap)
    return a, d


def synthesize_stationary(a: Array, d: Array, w: Wavelet, axis: int, gap: int) -> Array:
    """The inverse of `analyze_stationary`."""
    if not w.compact:
        low, high = _masks(w, a, axis, gap, False) / 2
        return _circular(a, low, axis) + _circular(d, high, axis)
    filters = np.array([[w.rec_lo[::-1]], [w.rec_hi[::-1]]]) / 2
    return _with_holes([a, d], filters, -len(w.rec_lo) // 2, axis, gap)[0]


def _masks(w: Any, x: Array, axis: int, gap: int, dual: bool) -> Array:
    """The responses of infinite filters with holes, at the frequencies of the FFT of `x`."""
    n = x.shape[axis]
    return np.sqrt(2) * w.centred_masks(2 * np.pi * (gap * np.arange(n) % n / n), dual)


def _circular(x: Array, response: Array, axis: int) -> Array:
    y = np.fft.ifft(np.fft.fft(x.swapaxes(axis, -1)) * response).swapaxes(axis, -1)
    return (y if np.iscomplexobj(x) else y.real).astype(x.dtype)


def _with_holes(inputs: list[Array], filters: Array, s: int, axis: int, gap: int) -> list[Array]:
    """y_o[t] = Σ_i Σ_k filters[i, o, k] x_i[t + gap (s + k)], periodically."""
    shape, taps = inputs[0].shape, filters.shape[2]
    n, before, after = shape[axis], shape[:axis], shape[axis + 1 :]
    # Written in rows of `gap` samples, the signal meets an ordinary filter down each column.
    count = rows = -(-n // gap)
    if n % gap:
        rows = count + taps - 1
        pad = [(0, 0)] * len(shape)
        pad[axis] = (-s * gap, (rows + s) * gap - n)
        inputs, s = [np.pad(x, pad, "wrap") for x in inputs], 0
    block = 8  # as many outputs to a block as the step with downsampling has at most
    k, t = np.ogrid[: block - 1 + taps, :block]
    step = Banded(_spread(filters, k - t, inputs[0].dtype), s, block, rows, count, "periodic")
    outputs = step([x.reshape(*before, rows, -1) for x in inputs], axis)
    keep = (*[slice(None)] * axis, slice(n))
    return [y.reshape(*before, -1, *after)[keep] for y in outputs]


@lru_cache(maxsize=512)
def centre(w: Wavelet, mode: str, level: int, detail: bool) -> float:
    """The centre of energy, in samples, of the weights that make coefficient 0 of a level."""
    # Read off the step itself, the filters come with their shifts, whether finite or not.
    half = 2 * len(w.rec_lo) if w.compact else 128
    low, high = (y[:, half // 2] for y in analyze(np.eye(2 * half), w, "periodization", 1))
    weights, exact = high if detail else low, min(level, 5) if w.compact else 1
    for _ in range(exact - 1):
        weights = refine(weights, low)
    position = np.average(np.arange(len(weights)), weights=weights**2) - half * (2**exact - 1)
    # From here on the weights keep their shape: each step doubles it and adds the filter's mean.
    # The infinite filters are symmetric, and their squares decay fast enough to find that mean.
    mean = np.average(np.arange(2 * half), weights=low if w.compact else low**2) - half
    position = (position + mean) * 2 ** (level - exact) - mean
    if mode not in ("periodization", "interval"):
        position += (_shift(w, mode) - _shift(w, "periodization")) * (2**level - 1)
    return float(position)
