"""The projections P_j and Q_j for wavelets whose filters are infinite.

Each of φ, ψ and their duals is a sum Σ c[n] N_m(2^r x − n) of B-splines, with c[n] dying away
quickly. Inner products with it are those with the B-splines of scale j + r, filtered by c.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, as_precise, require_memory, whole
from wavelab.wavelets import _catalogue
from wavelab.wavelets._infinite import bspline_series
from wavelab.wavelets._wavelet import Wavelet
from wavelab.wavelets.filters._daubechies import symmetric_pair
from wavelab.wavelets.filters._meyer_and_splines import Shannon

# Given a wavelet, a scale j and shifts k: each ∫ f((t + k) / 2^j) φ̃(t) dt, and their error.
Averages = Callable[[Wavelet, int, Array], tuple[Array, float]]


@cache
def _analysed_by_bspline(m: int) -> Wavelet:
    """A wavelet whose dual φ is N_m. N₀ is the Dirac impulse."""
    if m == 0:
        return _catalogue.wavelet("deslauriers-dubuc2")
    return Wavelet(*symmetric_pair(m, 2 - m % 2)[::-1], name=f"dual N{m}", tolerance=1e-9)


def inner_products(
    averages: Averages, w: Any, detail: bool, j: int, low: int, high: int
) -> tuple[Array, Array, float]:
    """The shifts that matter in the cells `low` to `high`, their averages of f, and the error."""
    if isinstance(w, Shannon):
        raise ValueError(
            "the Shannon functions decay like 1/x, too slowly to integrate against. Take 'meyer', "
            "or project periodic samples with wl.wavedec(x, 'shannon').components()."
        )
    c, first, r, m = bspline_series(w, detail, False)
    shifts = np.arange(low - ((first + len(c) + m) >> r), high - (first >> r) + 1)
    c, first, r, m = bspline_series(w, detail, True)
    require_memory([len(shifts) << r, 256], 8, f"scale {j} of {w.name}", "Take a smaller j.")
    spline = _analysed_by_bspline(m)
    padding = np.flatnonzero(spline.dec_lo[::-1])[0]
    k = np.arange(shifts[0] << r, (shifts[-1] << r) + len(c)) + first - padding
    means, error = averages(spline, j + r, k)
    windows = np.lib.stride_tricks.sliding_window_view(means, len(c))[:: 2**r]
    return shifts, windows @ c / 2**r, error * np.abs(c).sum() / 2**r


def expansion(
    w: Any, function: str, weights: Array, x: Array, *, j: int, first: int, derivative: int
) -> Any:
    """Σ weights[k] f(2^j x − first − k), or a derivative of it, where f is "phi" or "psi"."""
    from scipy.interpolate import BSpline
    from scipy.signal import upfirdn

    c, start, r, m = bspline_series(w, function == "psi", False)
    c = np.pad(upfirdn(c, weights, up=2**r), m)
    knots = np.ldexp(np.arange(len(c) + m) + (first << r) + start - m, -j - r)
    derivative = whole(derivative, f"the derivative of {w.name}", 0, w.derivatives)
    return as_precise(BSpline(knots, c, m - 1)(x, derivative), x)
