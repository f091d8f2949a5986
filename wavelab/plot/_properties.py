"""Pictures of a wavelet in the frequency domain."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT, axes_or_new
from wavelab.wavelets._properties import is_psi, phi_hat, psi_hat
from wavelab.wavelets._stability import riesz_bounds, riesz_function

__all__ = ["riesz", "spectra"]


def _name(wavelet: Any, dual: bool) -> str:
    name = wavelet if isinstance(wavelet, str) else getattr(wavelet, "name", "this filter")
    return "the dual of " * dual + name


def spectra(wavelet: Any, *, dual: bool = False, ax: Axes | None = None) -> Axes:
    """Draw the size of the Fourier transforms of φ and ψ, for a wavelet or a low-pass filter.

    Examples
    --------
    >>> wl.plot.spectra("meyer").get_title()
    'The spectra of meyer'
    """
    omega = np.linspace(0, 6 * np.pi, 601)
    low, high = (np.abs(f(wavelet, omega, dual=dual)) for f in (phi_hat, psi_hat))
    axes: Axes = axes_or_new(ax)
    axes.plot(omega, low, color=APPROXIMATION, label="φ")
    axes.plot(omega, high, color=DETAIL, label="ψ")
    axes.set_xticks(np.pi * np.arange(7), ["0", "π", *(f"{k}π" for k in range(2, 7))])
    axes.set(title=f"The spectra of {_name(wavelet, dual)}", xlabel="ω", ylabel="size", xmargin=0)
    top = 1.3 * np.ceil(max(low.max(), high.max()) - 0.1)  # steady, with room for the legend
    axes.set_ylim(-0.03 * top, top)
    axes.legend(loc="upper right", ncols=2, frameon=False)
    return axes


def riesz(wavelet: Any, *, of: str = "phi", dual: bool = False, ax: Axes | None = None) -> Axes:
    """Draw F(ω) of `wl.riesz_function` over one period, between its bounds A and B.

    Examples
    --------
    >>> wl.plot.riesz("bspline2").get_title()
    'F of bspline2: A = 0.333, B = 1'
    """
    omega = np.linspace(0, 2 * np.pi, 481)
    F = riesz_function(wavelet, omega, of=of, dual=dual)
    A, B = riesz_bounds(wavelet, of=of, dual=dual)
    axes: Axes = axes_or_new(ax)
    axes.hlines([A, B], 0, 2 * np.pi, color=FAINT, ls="--")
    axes.plot(omega, F, color=(APPROXIMATION, DETAIL)[is_psi(of)])
    axes.set_xticks(np.pi * np.arange(3), ["0", "π", "2π"])
    title = f"F of {_name(wavelet, dual)}: A = {A:.3g}, B = {B:.3g}"
    axes.set(title=title, xlabel="ω", ylabel="F(ω)", xmargin=0, ylim=(-0.05 * B, 1.1 * B))
    return axes
