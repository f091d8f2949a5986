"""The properties by which wavelets are compared (Jawerth and Sweldens, §6 to §8 and §10).

With M(ω) the matrix [[H(ω), H(ω + π)], [G(ω), G(ω + π)]] and M̃ its dual, the filters are
biorthogonal if M̃ M* = 1, which is (26). Putting Σ φ̃^ conj φ̂ at ω and ω + π between the two
matrices gives the four sums of (24), which say the same of the functions. With M on both sides
these are the conditions (17) and (14) to (16) for orthogonality.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import comb
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from wavelab._inputs import Array, admit
from wavelab.wavelets._infinite import SpectralWavelet
from wavelab.wavelets.properties._moments import FilterPair, filter_pair, moments, responses
from wavelab.wavelets.properties._stability import (
    TOLERANCE,
    approximation_order,
    bracket,
    riesz_bounds,
    sobolev_exponent,
)


@dataclass(frozen=True, repr=False)
class Properties:
    """What `properties` finds. Each pair is (primal, dual).

    Attributes
    ----------
    orthogonal : bool
        The shifts and dilates of ψ are orthonormal, and so are the shifts of φ.
    semiorthogonal : bool
        W_j is orthogonal to V_j. Every orthogonal wavelet is semiorthogonal.
    symmetric : bool
        φ is symmetric, and ψ symmetric or antisymmetric: the filters have linear phase.
    interpolating : bool
        φ is 1 at one integer and 0 at the others.
    bandlimited : bool
        ψ̂ has compact support.
    compact : (bool, bool)
        φ and ψ have compact support.
    order : (float, float)
        See `approximation_order`.
    sobolev : (float, float)
        See `sobolev_exponent`.
    residuals : mapping
        The most by which each condition is missed at any frequency: "orthogonal filter" (17),
        "orthonormal phi" (16), "orthonormal psi", "psi orthogonal to phi" (14), "dual filters"
        (26) and "dual functions" (24). Infinite where φ has infinite energy.
    """

    orthogonal: bool
    semiorthogonal: bool
    symmetric: bool
    interpolating: bool
    bandlimited: bool
    compact: tuple[bool, bool]
    order: tuple[float, float]
    sobolev: tuple[float, float]
    residuals: Mapping[str, float]

    def __repr__(self) -> str:
        flags = ["orthogonal" if self.orthogonal else "semiorthogonal"]
        flags += ["symmetric", "interpolating", "bandlimited"]
        words = [flag for flag in flags if getattr(self, flag)]
        s, dual_s = (round(value, 2) + 0.0 for value in self.sobolev)
        words += [f"compact={self.compact}", f"order={self.order}", f"sobolev=({s:g}, {dual_s:g})"]
        return f"Properties({', '.join(words)})"


def properties(wavelet: Any) -> Properties:
    """Examine a wavelet, given by name, as a Wavelet, or as a bare low-pass filter.

    A bare filter may have any sum, and need not reconstruct: it is tried as its own dual, with
    g[k] = (−1)^k h[1 − k]. A condition counts as met if its residual is below 1e-8.

    Examples
    --------
    >>> wl.properties("db2")
    Properties(orthogonal, compact=(True, True), order=(2, 2), sobolev=(1, 1))
    >>> stretched = wl.properties([1, 0, 0, 1])  # meets (17), and yet:
    >>> stretched.residuals["orthogonal filter"] < 1e-12, stretched.orthogonal
    (True, False)
    """
    pair, dual_pair = filter_pair(wavelet), filter_pair(wavelet, True)
    sobolev = sobolev_exponent(wavelet), sobolev_exponent(wavelet, dual=True)
    residuals = _residuals(pair, dual_pair, sobolev[0] > TOLERANCE)
    met = {name: error < TOLERANCE for name, error in residuals.items()}
    h, g = taps_of(pair, False)
    semiorthogonal = met["psi orthogonal to phi"]
    # The taps at even distances from a central 1/2 vanish; then so does φ at the integers,
    # if its shifts are stable.
    half_band = any(_is_impulse(2 * h[k::2]) for k in (0, 1))
    return Properties(
        orthogonal=semiorthogonal and met["orthonormal phi"] and met["orthonormal psi"],
        semiorthogonal=semiorthogonal,
        symmetric=_is_symmetric(h) and _is_symmetric(g),
        interpolating=half_band and sobolev[0] > TOLERANCE and riesz_bounds(wavelet)[0] > 0,
        bandlimited=bool(np.isinf(sobolev[0])),
        compact=(_is_finite(pair, False), _is_finite(dual_pair, True)),
        order=(approximation_order(wavelet), approximation_order(wavelet, dual=True)),
        sobolev=sobolev,
        residuals=MappingProxyType(residuals),
    )


def _residuals(pair: FilterPair, dual_pair: FilterPair, finite_energy: bool) -> dict[str, float]:
    omega = np.pi * (np.linspace(0, 1, 1025) + np.array([[0], [1]]))
    M, dual_M = responses(pair, omega, False), responses(dual_pair, omega, True)

    def miss(left: Array, weight: Any) -> Array:
        return np.abs(np.einsum("iaw,jaw->wij", left * weight, M.conj()) - np.eye(2)).max(0)

    own = np.full((2, 2), np.inf)
    if finite_energy:
        own = miss(M, bracket(pair, pair, omega, (False, False)))
    errors = {
        "orthogonal filter": miss(M, 1)[0, 0],
        "orthonormal phi": own[0, 0],
        "orthonormal psi": own[1, 1],
        "psi orthogonal to phi": own[1, 0],
        "dual filters": miss(dual_M, 1).max(),
        "dual functions": miss(dual_M, bracket(dual_pair, pair, omega, (True, False))).max(),
    }
    return {name: float(error) for name, error in errors.items()}


def taps_of(pair: FilterPair, dual: bool) -> Array:
    """h and g over √2. Infinite ones are cut 200 taps from their centre, which is near tap 513."""
    if not isinstance(pair, SpectralWavelet):
        return pair
    # This grid misses π/2, where Shannon's response jumps.
    taps = np.fft.irfft(pair.centred_masks(np.linspace(0, np.pi, 514), dual))
    # Cut each about its own centre, so that a symmetric filter stays symmetric.
    c = pair.centres[0] % 1
    near = np.abs(np.arange(-513, 513) - np.array([[c], [1 - c]])) < 200
    return np.fft.fftshift(taps, axes=1) * near


def _is_finite(pair: FilterPair, dual: bool) -> bool:
    # No finite filter of a spectral family reaches 32 taps from its centre.
    beyond = taps_of(pair, dual)[:, 513 + 32 :]
    return not isinstance(pair, SpectralWavelet) or bool(np.abs(beyond).max() < 1e-13)


def _is_impulse(taps: Array) -> bool:
    return bool(abs(taps.max() - 1) + np.abs(taps).sum() - taps.max() < TOLERANCE)


def _is_symmetric(taps: Array) -> bool:
    first, last = np.flatnonzero(np.abs(taps) > 1e-3 * np.abs(taps).max())[[0, -1]]
    padded = np.pad(taps, len(taps))
    mirrored = padded[first + last - np.arange(len(taps)) + len(taps)]
    return bool(min(np.abs(taps - mirrored).max(), np.abs(taps + mirrored).max()) < TOLERANCE)


def reproduce_polynomial(wavelet: Any, coefficients: Any) -> Polynomial:
    """The polynomial B with Σ B(k) φ(x − k) = A(x), which is (33).

    Parameters
    ----------
    wavelet : str, Wavelet or low-pass filter
    coefficients : array_like
        Those of A, constant first. Its degree must be below `approximation_order`.

    Examples
    --------
    >>> wl.reproduce_polynomial("bspline2", [0, 1]).coef.round(12)  # x = Σ (k + 1) N₂(x − k)
    array([1., 1.])
    """
    if isinstance(coefficients, Polynomial):
        coefficients = coefficients.convert().coef
    A = Polynomial(admit(coefficients, name="coefficients", ndim=1, real=True)).trim().coef
    if len(A) > (N := approximation_order(wavelet)):
        raise ValueError(
            f"this scaling function reproduces degrees below {N}, and the polynomial has degree "
            f"{len(A) - 1}. Choose a wavelet of order {len(A)} or more, such as 'db{len(A)}'."
        )
    # By (32) the sum equals ∫ B(x − y) φ(y) dy, which is triangular in the powers of x.
    M, powers = moments(wavelet, len(A)), range(len(A))
    system = [[comb(p, i) * (-1) ** (p + i) * M[abs(p - i)] for p in powers] for i in powers]
    return Polynomial(np.linalg.solve(np.array(system, float), A.astype(float)))
