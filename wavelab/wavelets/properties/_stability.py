"""Order, smoothness and Riesz bounds, from the low-pass filter (Jawerth and Sweldens, §5, §8).

The order N is the multiplicity of the zero in H(ω) = ((1 + exp(−iω))/2)^N K(ω). Both other
questions are about the transition operator of a filter, which maps trigonometric polynomials by

    (T f)(2ω) = |H(ω)|² f(ω) + |H(ω + π)|² f(ω + π)

By (10), F(ω) = Σ |φ̂(ω + 2πk)|² is its fixed point. With K in place of H, its spectral radius ρ
gives the Sobolev exponent N − log₄ ρ (Eirola; Villemoes). Both need the shifts of φ to be stable,
so an unstable φ is first written as a finite sum of shifts of a stable one.
"""

from typing import Any

import numpy as np
from numpy.polynomial import polynomial as poly

from wavelab._inputs import Array, admit_points, as_precise
from wavelab.wavelets._infinite import SpectralWavelet
from wavelab.wavelets.properties._moments import FilterPair, filter_pair, is_psi, responses

TOLERANCE = 1e-8  # a condition that is missed by less than this holds
_ROUNDED = 1e-3


def _order(h: Array) -> int:
    """Count the polynomials that the alternating taps annihilate, in an orthonormal basis."""
    h = np.trim_zeros(h)
    k, g = np.linspace(-1, 1, len(h)), h * (-1.0) ** np.arange(len(h)) / np.linalg.norm(h)
    basis = np.full((1, len(h)), len(h) ** -0.5)
    while len(basis) < len(h) and abs(basis[-1] @ g) < _ROUNDED:
        new = k * basis[-1]
        for _ in range(2):  # once is not enough in floating point
            new -= (basis @ new) @ basis
        basis = np.vstack([basis, new / np.linalg.norm(new)])
    # The zeros of a rounded table are not exact, but stand far below the first true moment.
    sizes = np.abs(basis @ g)
    before = np.append(0, np.maximum.accumulate(sizes)[:-1])
    return int(np.flatnonzero(before < np.maximum(TOLERANCE, _ROUNDED * sizes))[-1])


def _cofactor(h: Array, N: int) -> Array:
    """The taps of K. Long division loses digits, so each tap comes from its safer end."""
    h = np.trim_zeros(h)
    sign = (-1.0) ** np.arange(len(h))
    sums = np.array([h * sign, h[::-1] * sign, np.abs(h), np.abs(h[::-1])])
    for _ in range(N):
        sums = 2 * sums.cumsum(axis=1)[:, :-1]
    forward, backward = sums[:2] * sign[: len(h) - N]
    return np.where(sums[2] <= sums[3, ::-1], forward, backward[::-1])


def _stable(h: Array) -> tuple[Array, Array]:
    """A filter whose φ₀ has stable shifts, and the taps c of φ = Σ c[k] φ₀(· − k).

    Then H(z) = H₀(z) c(z²) / c(z). A factor c shows as zeros of H on the unit circle, in a pair
    ±z, or in a cycle whose negatives square to one another.
    """
    zeros = list(poly.polyroots(_cofactor(h, _order(h))).astype(complex))
    # Rounding scatters a multiple zero, but keeps the mean of the cluster.
    zeros = [np.mean([y for y in zeros if abs(y - z) < 1e-2]) for z in zeros]
    zeros = [z for z in zeros if abs(abs(z) - 1) < 1e-6 and abs(z**2 - 1) > 1e-4]
    for z in zeros:
        cycle = [-z]
        while len(cycle) <= len(zeros) and np.isclose(-(cycle[-1] ** 2), zeros, atol=1e-6).any():
            cycle.append(cycle[-1] ** 2)
            if abs(cycle[-1] - cycle[0]) < 1e-5:
                return _divide(h, cycle[1:])
        if np.isclose(-z, zeros, atol=1e-6).any():
            return _divide(h, [z**2] if abs(z**2 + 1) < 1e-6 else [z**2, z.conjugate() ** 2])
    return h, np.ones(1)


def _divide(h: Array, zeros: list[complex]) -> tuple[Array, Array]:
    if not np.isclose(np.conj(zeros[0]), zeros, atol=1e-5).any():
        zeros = [*zeros, *np.conj(zeros)]
    c = poly.polyfromroots(zeros).real
    rest = poly.polydiv(np.convolve(np.trim_zeros(h), c), np.kron(c, [1, 0])[:-1])[0]
    stable, more = _stable(np.pad(rest, (int(np.flatnonzero(h)[0]), 0)))
    return stable, np.convolve(c / c.sum(), more)


def _transition(first: Array, second: Array) -> Array:
    """The matrix of T, on the coefficients from 1 − len(second) to len(first) − 1."""
    mask = 2 * np.convolve(first, second[::-1])
    i = np.arange(len(mask))
    return np.pad(mask, len(mask))[2 * i[:, None] - i + len(mask)]


def _exponent(pair: FilterPair, dual: bool) -> float:
    if isinstance(pair, SpectralWavelet):
        return pair.sobolev(dual)
    h = _stable(pair[0])[0]
    N = _order(h)
    K = _cofactor(h, N)
    return float(N - np.log2(np.abs(np.linalg.eigvals(_transition(K, K))).max()) / 2)


def bracket(first: FilterPair, second: FilterPair, omega: Array, duals: tuple[bool, bool]) -> Array:
    """Σ φ̂₁(ω + 2πk) conj φ̂₂(ω + 2πk), whose coefficients are ⟨φ₁, φ₂(· − l)⟩."""
    if isinstance(first, SpectralWavelet):
        return first.bracket(omega, *duals)
    assert not isinstance(second, SpectralWavelet)
    (h1, c1), (h2, c2) = _stable(first[0]), _stable(second[0])
    T = _transition(h1, h2)
    equations = np.vstack([T - np.eye(len(T)), np.ones(len(T))])
    inner = np.linalg.lstsq(equations, np.eye(len(T) + 1)[-1])[0]
    inner = np.convolve(inner, np.convolve(c1, c2[::-1]))
    return poly.polyval(np.exp(-1j * omega), inner) * np.exp(1j * (len(h2) + len(c2) - 2) * omega)


def _riesz(pair: FilterPair, omega: Array, psi: int, dual: bool) -> Array:
    if psi:
        both = np.array([omega / 2, omega / 2 + np.pi])
        return np.sum(np.abs(responses(pair, both, dual)[1]) ** 2 * _riesz(pair, both, 0, dual), 0)
    return np.maximum(bracket(pair, pair, omega, (dual, dual)).real, 0)


def _square_integrable(wavelet: Any, dual: bool) -> FilterPair:
    pair = filter_pair(wavelet, dual)
    if (exponent := _exponent(pair, dual)) < TOLERANCE:
        raise ValueError(
            f"this {'dual ' if dual else ''}scaling function has infinite energy (its Sobolev "
            f"exponent is {round(exponent, 3) + 0.0:g}), so F is infinite. Choose a smoother one."
        )
    return pair


def approximation_order(wavelet: Any, *, dual: bool = False) -> float:
    """The Strang–Fix order N: the shifts of φ reproduce the polynomials of degree below N.

    It is also the number of vanishing moments of the dual wavelet, and with ``dual=True`` that
    of ψ itself. It is a whole number, or infinity for Shannon and Meyer. A moment a thousand
    times smaller than the next counts as zero, so a table of five digits keeps its order.

    Examples
    --------
    >>> wl.approximation_order("bior2.4"), wl.approximation_order("bior2.4", dual=True)
    (2, 4)
    """
    pair = filter_pair(wavelet, dual)
    if not isinstance(pair, SpectralWavelet):
        return _order(pair[0])
    vanish = np.abs(pair.tap_moments(12, not dual, 0.0)[1]) < 1e-5
    return np.inf if vanish.all() else int(np.argmin(vanish))


def sobolev_exponent(wavelet: Any, *, dual: bool = False) -> float:
    """How many derivatives of φ have finite energy: the supremum of s with |ω|^s φ̂ in L².

    Above 0, φ is a function of finite energy; above 1/2 it is continuous. Its Hölder exponent
    lies between s − 1/2 and s. `wavelet` is a name, a Wavelet or a bare low-pass filter.

    Examples
    --------
    >>> [round(wl.sobolev_exponent(name), 4) for name in ("haar", "db2", "db3")]
    [0.5, 1.0, 1.415]
    """
    return _exponent(filter_pair(wavelet, dual), dual)


def riesz_function(wavelet: Any, omega: Any, *, of: str = "phi", dual: bool = False) -> Any:
    """F(ω) = Σ |φ̂(ω + 2πk)|², or the same sum for ``of="psi"``, with no truncation.

    It is 1 everywhere if and only if the shifts are orthonormal.

    Examples
    --------
    >>> wl.riesz_function([1, 2, 1], [0, np.pi]).round(4)  # the hat function
    array([1.    , 0.3333])
    """
    omega = admit_points(omega, "omega")
    F = _riesz(_square_integrable(wavelet, dual), omega.astype(float), is_psi(of), dual)
    return as_precise(F, omega)


def riesz_bounds(wavelet: Any, *, of: str = "phi", dual: bool = False) -> tuple[float, float]:
    """The best A and B in A Σ c[k]² ≤ ‖Σ c[k] φ(· − k)‖² ≤ B Σ c[k]²: the extremes of F.

    A is 0 where the shifts are no Riesz basis. ``of="psi"`` asks the same of the wavelet.

    Examples
    --------
    >>> np.round(wl.riesz_bounds("bspline3"), 6)  # 2/15 and 1
    array([0.133333, 1.      ])
    """
    pair, psi = _square_integrable(wavelet, dual), is_psi(of)
    # Close in on the least and the greatest value together, on ever finer grids.
    grids, step = np.tile(np.linspace(0, np.pi, 2049), (2, 1)), np.pi / 2048
    for _ in range(3):
        F = _riesz(pair, grids, psi, dual)
        best = grids[[0, 1], [F[0].argmin(), F[1].argmax()]]
        grids, step = best[:, None] + np.linspace(-step, step, 2049), step / 1024
    A, B = float(F[0].min()), float(F[1].max())
    return (A if A > 1e-14 * B else 0.0), B
