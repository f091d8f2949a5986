"""One step of the periodic transform for infinite filters, in the Fourier domain.

On a circle of n samples only the n values of a filter's response at ω = 2πk/n matter, so nothing
is truncated. With X and A the spectra of a signal and of one half of its coefficients,

    A(2ω) = (conj H̃(ω) X(ω) + conj H̃(ω + π) X(ω + π)) / √2
    X(ω) = √2 (H(ω) A(2ω) + G(ω) D(2ω))

which undo one another by (27) of Jawerth and Sweldens. Both are applied to the even and the odd
samples apart, as a 2 × 2 matrix at each frequency, so that real FFTs of half the length serve.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, frozen

_CACHED = 2**16  # the longest half for which the matrices are kept


def analyze(x: Array, w: Any, axis: int) -> tuple[Array, Array]:
    """Split `x` into approximation and detail. An odd length repeats its last sample."""
    x = np.moveaxis(x, axis, -1)
    if x.shape[-1] % 2:
        x = np.concatenate([x, x[..., -1:]], axis=-1)
    a, d = _apply(_polyphase(w, x.shape[-1] // 2, True), x[..., 0::2], x[..., 1::2])
    return np.moveaxis(a, -1, axis), np.moveaxis(d, -1, axis)


def synthesize(a: Array, d: Array, w: Any, axis: int, length: int) -> Array:
    """The first `length` samples that have these coefficients."""
    a, d = np.moveaxis(a, axis, -1), np.moveaxis(d, axis, -1)
    even_and_odd = _apply(_polyphase(w, a.shape[-1], False), a, d)
    x = np.stack(even_and_odd, axis=-1).reshape(*a.shape[:-1], -1)
    return np.moveaxis(x[..., :length], -1, axis)


def _apply(matrix: Array, u: Array, v: Array) -> list[Array]:
    """Multiply the spectra of the pair (u, v) by the matrix, and return to time."""
    if np.iscomplexobj(u) or np.iscomplexobj(v):
        parts = zip(_apply(matrix, u.real, v.real), _apply(matrix, u.imag, v.imag), strict=True)
        return [real + 1j * imag for real, imag in parts]
    # The caller finds a NaN or an infinity in the result, and names the sample.
    with np.errstate(invalid="ignore"):
        U, V = np.fft.rfft(u), np.fft.rfft(v)
        rows = matrix.astype(np.result_type(U, V), copy=False)
        return [np.fft.irfft(p * U + q * V, u.shape[-1]) for p, q in rows]


def _polyphase(w: Any, half: int, dual: bool) -> Array:
    return (_matrix if half <= _CACHED else _matrix.__wrapped__)(w, half, dual)


@lru_cache(maxsize=32)
def _matrix(w: Any, half: int, dual: bool) -> Array:
    omega = np.pi * np.arange(half // 2 + 1) / half
    here, there = (w.centred_masks(omega + turn, dual) for turn in (0, np.pi))
    matrix = np.array([here + there, (here - there) * np.exp(1j * omega)]) / np.sqrt(2)
    return frozen(matrix.conj().swapaxes(0, 1).copy() if dual else matrix)
