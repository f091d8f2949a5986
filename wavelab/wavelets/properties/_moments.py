"""Moments and Fourier transforms of φ and ψ, from the filters (Jawerth and Sweldens, §5, §8).

The refinement equation reads φ̂(ω) = H(ω/2) φ̂(ω/2), and ψ̂(ω) = G(ω/2) φ̂(ω/2). Repeating it
gives the product formula φ̂(ω) = Π H(ω/2^j). Differentiating it at 0 gives the moments M_p of φ
and N_p of ψ from those of the taps, μ_i = Σ h[k] k^i / √2 and ν_i = Σ g[k] k^i / √2:

    2^p M_p = Σ C(p, i) μ_i M_{p−i}        2^p N_p = Σ C(p, i) ν_i M_{p−i}
"""

from math import comb, factorial
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from wavelab._inputs import (
    Array,
    admit,
    admit_points,
    as_precise,
    choose,
    real_number,
    switch,
    whole,
)
from wavelab.wavelets._catalogue import wavelet as named
from wavelab.wavelets._infinite import SpectralWavelet
from wavelab.wavelets._wavelet import Wavelet

# The filters h and g, or their duals: finite taps over √2 as two rows, or else the wavelet itself.
FilterPair = Array | SpectralWavelet


def filter_pair(wavelet: Any, dual: bool = False) -> FilterPair:
    """The filters h and g, or their duals, of a name, a Wavelet or a bare low-pass filter.

    A bare filter may have any sum but zero. It is its own dual, and takes its g from (19).
    """
    dual = switch(dual, "dual")
    if isinstance(wavelet, str | Wavelet) or hasattr(wavelet, "wavefun"):
        w = named(wavelet)
        if isinstance(w, SpectralWavelet):
            return w
        taps = [w.dec_lo[::-1], w.dec_hi[::-1]] if dual else [w.rec_lo, w.rec_hi]
        return np.array(taps) / np.sqrt(2)
    h = admit(wavelet, name="the filter", ndim=1, real=True).astype(float)
    if len(h) > 256:
        raise ValueError(f"the filter has {len(h)} taps. Give at most 256, or a wavelet's name.")
    if abs(h.sum()) <= 1e-8 * np.abs(h).sum():
        raise ValueError("the filter sums to 0. Give the low-pass filter, not the high-pass one.")
    h = np.pad(h / h.sum(), (0, len(h) % 2))
    return np.array([h, h[::-1] * (-1.0) ** np.arange(len(h))])


def responses(pair: FilterPair, omega: Array, dual: bool) -> Array:
    """H and G of one pair of filters, along a new first axis."""
    if isinstance(pair, SpectralWavelet):
        return pair.masks(omega, dual)
    return polyval(np.exp(-1j * omega), pair.T)


def is_psi(of: str) -> int:
    """The row of a pair that belongs to "phi" or "psi"."""
    return int(choose(of, ["phi", "psi"], "function") == "psi")


def moments(
    wavelet: Any, count: int, *, of: str = "phi", dual: bool = False, about: float = 0.0
) -> Array:
    """The moments ∫ (x − about)^p φ(x) dx for p = 0, ..., count − 1, with no integration.

    Parameters
    ----------
    wavelet : str, Wavelet or low-pass filter
    count : int
        At most 100, or 20 for infinite filters.
    of : {"phi", "psi"}
    dual : bool
    about : float
        A moment that vanishes comes out as rounding on the scale of |x − about|^p over the
        support, so high ones are best taken about its middle.

    Examples
    --------
    >>> wl.moments("haar", 3)
    array([1.        , 0.5       , 0.33333333])
    >>> abs(wl.moments("db2", 3, of="psi")).round(4)
    array([0.    , 0.    , 0.2165])
    """
    pair, row = filter_pair(wavelet, dual), is_psi(of)
    about = real_number(about, "about")
    count = whole(count, "count", 1, 20 if isinstance(pair, SpectralWavelet) else 100)
    return _moments(pair, count, dual, about)[row]


def _moments(pair: FilterPair, count: int, dual: bool, about: float) -> Array:
    if isinstance(pair, SpectralWavelet):
        mu, nu = pair.tap_moments(count, dual, about)
    else:
        mu, nu = pair @ np.vander(np.arange(pair.shape[1]) - about, count, increasing=True)
    M, N = np.ones(count), np.empty(count)
    for p in range(count):
        binomial = np.array([comb(p, i) for i in range(p + 1)], dtype=float)
        if p:
            M[p] = (binomial[1:] * mu[1 : p + 1]) @ M[p - 1 :: -1] / (2.0**p - 1)
        N[p] = (binomial * nu[: p + 1]) @ M[p::-1] / 2.0**p
    return np.array([M, N])


def spectrum(pair: FilterPair, omega: Array, dual: bool) -> Array:
    """φ̂ of one pair of filters."""
    if isinstance(pair, SpectralWavelet):
        return pair.spectrum(omega, dual)
    # Factors are taken until ω is small; the endless rest is φ̂ there, a short Taylor series.
    length = pair.shape[1]
    product = np.ones(omega.shape, complex)
    for _ in range(int(np.ceil(np.log2(max(np.abs(omega).max() * length, 1))))):
        omega = omega / 2
        product = product * polyval(np.exp(-1j * omega), pair[0])
    series = _moments(pair, 16, dual, length / 2)[0] / [factorial(p) for p in range(16)]
    return product * np.exp(-0.5j * length * omega) * polyval(-1j * omega, series)


def phi_hat(wavelet: Any, omega: Any, *, dual: bool = False) -> Any:
    """The Fourier transform ∫ φ(x) exp(−iωx) dx of the scaling function, right to rounding.

    `wavelet` is a name, a Wavelet or a bare low-pass filter, and `omega` has any shape.

    Examples
    --------
    >>> abs(wl.phi_hat([1, 2, 1], [0, np.pi, 2 * np.pi])).round(4)  # the hat: 1, (2/π)², 0
    array([1.    , 0.4053, 0.    ])
    """
    omega = admit_points(omega, "omega")
    values = spectrum(filter_pair(wavelet, dual), omega.astype(float), dual)
    return as_precise(values + 0j, omega)


def psi_hat(wavelet: Any, omega: Any, *, dual: bool = False) -> Any:
    """The Fourier transform ∫ ψ(x) exp(−iωx) dx of the wavelet. See `phi_hat`.

    Examples
    --------
    >>> abs(wl.psi_hat("meyer", [2, 4 * np.pi / 3, 9])).round(4)
    array([0., 1., 0.])
    """
    omega = admit_points(omega, "omega")
    pair, half = filter_pair(wavelet, dual), omega.astype(float) / 2
    values = responses(pair, half, dual)[1] * spectrum(pair, half, dual)
    return as_precise(values + 0j, omega)
