"""Pictures of a wavelet in the frequency domain."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import Array
from wavelab.plot._curves import broken
from wavelab.plot._parts import (
    one_axes,
    ticks,
)
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT
from wavelab.wavelets.properties._moments import is_psi, phi_hat, psi_hat
from wavelab.wavelets.properties._stability import riesz_bounds, riesz_function

_OMEGA = np.linspace(0, 6 * np.pi, 481)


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
    low, high = spectra_of(wavelet, dual)
    axes = one_axes(ax)
    draw_spectra(axes, low, high)
    axes.set_title(f"The spectra of {_name(wavelet, dual)}")
    return axes


def spectra_of(wavelet: Any, dual: bool) -> list[Array]:
    return [np.abs(f(wavelet, _OMEGA, dual=dual)) for f in (phi_hat, psi_hat)]


def draw_spectra(axes: Axes, low: Array, high: Array) -> None:
    top = 1.3 * np.ceil(max(low.max(), high.max()) - 0.1)  # steady, with room for the names
    for name, size, colour, at in ("φ", low, APPROXIMATION, 16), ("ψ", high, DETAIL, high.argmax()):
        axes.plot(_OMEGA, size, color=colour, label=name)
        place = np.clip(_OMEGA[at], 0.3, _OMEGA[-1] - 0.3), size[at] + 0.12 * top
        axes.text(*place, name, color=colour, size=13, ha="center", va="center")
    ticks(axes.xaxis, np.pi * np.arange(7), ["0", "π", *(f"{k}π" for k in range(2, 7))])
    ticks(axes.yaxis, top / 1.3 * np.array([0, 0.5, 1]))
    axes.set(xlabel="ω", ylabel="size", xlim=(0, _OMEGA[-1]), ylim=(-0.03 * top, top))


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
    axes = one_axes(ax)
    axes.plot(omega, F, color=(APPROXIMATION, DETAIL)[is_psi(of)], zorder=3)
    axes.plot(*broken([[0, 2 * np.pi, bound, bound] for bound in (A, B)]), color=FAINT, ls="--")
    ticks(axes.xaxis, np.pi * np.arange(3), ["0", "π", "2π"])
    title = f"F of {_name(wavelet, dual)}: A = {A:.3g}, B = {B:.3g}"
    axes.set(title=title, xlabel="ω", ylabel="F(ω)", xmargin=0, ylim=(-0.05 * B, 1.1 * B))
    return axes
