"""Coiflets, whose scaling function has vanishing moments too (Daubechies, Ten Lectures, §8.2).

With c = cos²(ω/2) and s = sin²(ω/2), every filter

    H(ω) = c^K (Σ_{k<K} C(K − 1 + k, k) s^k + s^K F(ω)),    F(ω) = Σ_{n<2K} f[n] exp(−inω),

gives ψ and φ their 2K moment conditions. Newton's method, from f = 0, makes it orthogonal.
"""

from math import comb
from typing import Any

import numpy as np

from wavelab._inputs import Array


def coiflet_filter(K: int) -> list[Any]:
    """rec_lo of coifK, which has 6K taps, as mpmath numbers."""
    import mpmath

    def term(k: int, shift: int = 0) -> Array:
        taps = np.array([mpmath.mpf(1)])
        for factor in [[0.25, 0.5, 0.25]] * K + [[-0.25, 0.5, -0.25]] * k:
            taps = np.convolve(taps, factor)
        return np.array([0] * (K - k + shift) + list(taps) + [0] * (3 * K - k - 1 - shift))

    def correlation(u: Array, v: Array) -> Array:
        return np.convolve(u, v[::-1])[6 * K - 1 :: 2]

    with mpmath.workdps(40):
        h = np.sum([comb(K - 1 + k, k) * term(k) for k in range(K)], axis=0)
        free = np.array([term(K, n) for n in range(2 * K)])
        while True:
            residual = correlation(h, h)
            residual[0] -= 0.5
            if max(abs(residual)) < 1e-32:
                return list(h * mpmath.sqrt(2))
            # Only the residual needs the extra digits: a rough slope merely costs a step or two.
            rough = h.astype(float)
            slope = [correlation(rough, v) + correlation(v, rough) for v in free.astype(float)]
            h = h - np.linalg.lstsq(np.transpose(slope), residual.astype(float))[0] @ free
