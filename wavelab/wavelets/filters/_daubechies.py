"""Filters by spectral factorisation (Daubechies, Ten Lectures on Wavelets, §6.1, §8.1, §8.3).

With y = sin²(ω/2), the shortest pair of low-pass filters with 2N zeros at π between them has

    H(ω) conj(H̃(ω)) = (1 − y)^N P(y),    P(y) = Σ_{k<N} C(N − 1 + k, k) y^k.

Each root y of P gives two zeros z and 1/z, by z + 1/z = 2 − 4y. A family is a way to share the
zeros out. Daubechies' filters take all those inside the unit circle. Symlets take some from
outside, to come nearer to linear phase. Symmetric biorthogonal pairs keep z with 1/z.
"""

from math import comb
from typing import Any

import numpy as np

from wavelab._inputs import whole

_GUARD = 30  # digits that cancel while the factors of the longest filter are multiplied out


def _roots(N: int) -> list[Any]:
    """The roots of P on and above the real axis, from left to right, to the working precision."""
    import mpmath

    P = [comb(N - 1 + k, k) for k in reversed(range(N))]
    # In the variable 4y the coefficients are of one size, and doubles give good first guesses.
    guesses = np.roots([c / 4.0**k for c, k in zip(P, reversed(range(N)), strict=True)]) / 4
    roots = []
    for guess in np.sort_complex(guesses[guesses.imag >= 0]):
        y, step = mpmath.mpc(complex(guess)), 1
        while abs(step) ** 2 > mpmath.eps:
            value, slope = mpmath.polyval(P, y, derivative=True)
            step = value / slope
            y -= step
        roots.append(y)
    return roots


def _inner_zero(y: Any) -> Any:
    middle = 1 - 2 * y
    z = middle + (middle**2 - 1) ** 0.5
    return z if abs(z) < 1 else 1 / z


def _taps(order: int, zeros: list[Any]) -> list[Any]:
    """The filter with `order` zeros at −1, and these zeros and their conjugates."""
    import mpmath

    taps = np.array([mpmath.mpf(comb(order, k)) for k in range(order + 1)])
    for z in zeros:
        taps = np.convolve(taps, [1, -2 * z.real, abs(z) ** 2] if z.imag else [1, -z.real])
    return list(taps * (mpmath.sqrt(2) / taps.sum()))


def daubechies_filter(N: int, digits: int = 20, outside: str = "") -> list[Any]:
    """rec_lo with N vanishing moments, as mpmath numbers good to `digits` digits.

    `outside` has a "1" for each root of P whose zero is taken from outside the unit circle.
    """
    import mpmath

    with mpmath.workdps(whole(digits, "digits", 1) + _GUARD):
        zeros = [_inner_zero(y) for y in _roots(whole(N, "N", 1, 64))]
        return _taps(N, [1 / z if outside[i : i + 1] == "1" else z for i, z in enumerate(zeros)])


def symmetric_pair(order: int, dual_order: int, shared: str = "") -> tuple[list[Any], list[Any]]:
    """rec_lo and dec_lo of Cohen, Daubechies and Feauveau, with so many zeros at π each.

    `shared` has a "1" for each root of P that goes to rec_lo. With none, φ is a B-spline.
    """
    import mpmath

    with mpmath.workdps(20 + _GUARD):
        zeros: dict[bool, list[Any]] = {True: [], False: []}
        for i, y in enumerate(_roots((order + dual_order) // 2)):
            z = _inner_zero(y)
            zeros[shared[i : i + 1] == "1"] += [z, 1 / z]
        return _taps(order, zeros[True]), _taps(dual_order, zeros[False])
