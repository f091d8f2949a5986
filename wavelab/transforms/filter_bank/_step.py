"""One step of the two-channel filter bank (Jawerth and Sweldens, §9, equations (35) to (37)).

With h̃ and g̃ the analysis filters read backwards, h and g the synthesis filters, L taps each,

    a[i] = Σ_k h̃[k] x[2i + s + k],    d[i] = Σ_k g̃[k] x[2i + s + k],
    x[t] = Σ_i h[t − 2i − s] a[i] + g[t − 2i − s] d[i].

The shift s is 2 − L, so that every coefficient that touches a sample is kept. With periodization
it is 1 − L/2, and one period is kept. The plain functions are these sums as they stand; `analyze`
and `synthesize` give the same numbers fast, along any axis and for every kind of wavelet.
"""

from functools import lru_cache
from math import prod

import numpy as np

from wavelab._inputs import Array
from wavelab.transforms.filter_bank import _fourier_step, _interval
from wavelab.transforms.filter_bank._banded import Banded, banded_taps, butterfly
from wavelab.transforms.filter_bank._boundaries import extended
from wavelab.wavelets._pointwise import refine
from wavelab.wavelets._wavelet import Wavelet


def analyze_plainly(x: Array, w: Wavelet, mode: str) -> tuple[Array, Array]:
    """Slide both filters along one signal, two samples at a time."""
    i, k = np.arange(coefficient_count(len(x), w, mode)), np.arange(len(w.dec_lo))
    windows = extended(x, 2 * i[:, None] + _shift(w, mode) + k, mode)
    return windows @ w.dec_lo[::-1], windows @ w.dec_hi[::-1]


def synthesize_plainly(a: Array, d: Array, w: Wavelet, mode: str, length: int) -> Array:
    """Add up a copy of h for each approximation, and one of g for each detail."""
    x, k = np.zeros(2 * len(a), np.result_type(a, d)), np.arange(len(w.rec_lo))
    for i in range(len(a)):
        # What reaches beyond the ends wraps round; but for periodization it is then cut off.
        np.add.at(x, (2 * i + _shift(w, mode) + k) % len(x), a[i] * w.rec_lo + d[i] * w.rec_hi)
    return x[:length]


def analyze(
    x: Array, w: Wavelet, mode: str, axis: int, origin: int | None = None
) -> tuple[Array, Array]:
    """The approximation and detail coefficients of an admitted array along one axis.

    `origin` is the length before the first step, on which the ends of the interval depend.
    """
    if mode == "interval":
        a, d = analyze(x, w, "periodization", axis)
        return _interval.with_edge_coefficients(a, d, x, w, axis, origin)
    if not w.compact:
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
        inner_a, inner_d = _interval.inner_coefficients(a, d, w, axis)
        x = synthesize(inner_a, inner_d, w, "periodization", axis, length)
        return _interval.with_edge_functions(x, a, d, w, axis, origin)
    if not w.compact:
        return _fourier_step.synthesize(a, d, w, axis, length)
    if length == 2 * a.shape[axis] and is_haar(w):
        inner = prod(a.shape[axis:][1:])
        pairs = np.empty((a.size // inner, 2, inner), a.dtype)
        butterfly(a.reshape(-1, inner), d.reshape(-1, inner), pairs[:, 0], pairs[:, 1])
        return pairs.reshape(_resized(a, axis, length))
    return _synthesis(w, mode, a.shape[axis], length, a.dtype)([a, d], axis)[0]


def analyze_rows(x: Array, w: Wavelet, a: Array, d: Array) -> None:
    """`analyze` each row of `x`, with periodization, into the rows of `a` and `d`."""
    if x.shape[-1] % 2 == 0 and is_haar(w):
        butterfly(x[..., 0::2], x[..., 1::2], a, d)
    else:
        a[:], d[:] = analyze(x, w, "periodization", x.ndim - 1)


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


@lru_cache(maxsize=512)
def _analysis(w: Wavelet, mode: str, n: int, dtype: np.dtype) -> Banded:
    block = _block(len(w.dec_lo))
    k, i = np.ogrid[: block - 2 + len(w.dec_lo), : block // 2]
    taps = banded_taps(np.array([[w.dec_lo[::-1], w.dec_hi[::-1]]]), k - 2 * i, dtype)
    return Banded(taps, _shift(w, mode), block, n, coefficient_count(n, w, mode), mode)


@lru_cache(maxsize=512)
def _synthesis(w: Wavelet, mode: str, n: int, length: int, dtype: np.dtype) -> Banded:
    s, block = _shift(w, mode), _block(len(w.rec_lo))
    start = -((s + len(w.rec_lo) - 1) // 2)
    i, t = np.ogrid[start : (block - 1 - s) // 2 + 1, :block]
    taps = banded_taps(np.array([[w.rec_lo], [w.rec_hi]]), t - 2 * i - s, dtype)
    return Banded(taps, start, block // 2, n, length, "periodic")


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
