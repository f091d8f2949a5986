"""A gallery of every wavelet family, in time and in frequency."""

import re
from functools import cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, choose
from wavelab.explore._menus import hold
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot._parts import ticks
from wavelab.plot._properties import draw_spectra, spectra_of
from wavelab.plot._signals import stems
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT
from wavelab.wavelets._catalogue import wavelet, wavelet_names
from wavelab.wavelets._infinite import SpectralWavelet
from wavelab.wavelets.properties._moments import filter_pair
from wavelab.wavelets.properties._properties import properties, taps_of

_PREFIXES = {
    "Daubechies": "db",
    "Symlets": "sym",
    "Coiflets": "coif",
    "Biorthogonal, linear splines": "bior2",
    "Biorthogonal, quadratic splines": "bior3",
    "CDF 9/7": "bior4",
    "Chui–Wang (B-splines)": "chui-wang",
    "Battle–Lemarié": "battle-lemarie",
    "Meyer": "meyer",
    "Shannon": "shannon",
    "Deslauriers–Dubuc": "deslauriers-dubuc",
    "Cardinal splines": "cardinal-spline",
}
_X = np.arange(-320, 321) / 64
_STEPS = 6
_spectra = cache(spectra_of)


def families(family: str = "Battle–Lemarié", *, alt: str | None = None) -> Explorer:
    """Browse the families: φ and ψ or their duals, their spectra, and their properties.

    `family` is the one to open with. The slider picks a member by the last number in its name, or
    the nearest that there is.

    Examples
    --------
    >>> wl.explore.families().set(family="Meyer", dual=True)
    """
    opening = choose(family, _PREFIXES, "family")

    def draw(ax: Any, family: str = opening, member: int = 4, dual: bool = False) -> None:
        name = _member(family, member)
        note, curves = _curves(name, dual)
        for key, colour, (x, y) in zip("φψ", (APPROXIMATION, DETAIL), curves, strict=True):
            if note == "impulses":
                stems(y, x, ax=ax[key], color=colour)
            else:
                ax[key].axhline(0, color=FAINT, lw=0.8)
                ax[key].plot(x, y, color=colour, lw=1 if note else 1.6)
            title = f"{'dual ' * dual}{key} of {name}" + f": {note}" * bool(note)
            peak = np.abs(y).max()
            hold(ax[key], max(1.02 * peak, 1.5 * (peak > 0.3)), width=3)  # most share one frame
            ax[key].set(xlabel="x, from the centre", ylabel=f"{key}(x)", xlim=(-5, 5))
            ticks(ax[key].xaxis, [-4, 0, 4])
            ax[key].set_title(title, size=11)
        draw_spectra(ax["ω"], *_spectra(name, dual))
        ax["ω"].set_title(_summary(name, dual), size=11)
        ax["ω"].set_ylabel("size of the spectrum")

    return Explorer(
        draw,
        family=list(_PREFIXES),
        member=(1, 8),
        dual=False,
        panels="φψ;ωω",
        size=(8, 4.8),
        alt=alt
        or f"The scaling function and wavelet of the {opening} family, the size of their "
        "Fourier transforms, and their properties in words.",
    )


def _member(family: str, number: int) -> str:
    def distance(name: str) -> int:
        return abs(int(re.findall(r"\d+", f"0 {name}")[-1]) - number)

    return min(wavelet_names(_PREFIXES[family]), key=distance)


@cache
def _curves(name: str, dual: bool) -> tuple[str, list[tuple[Array, Array]]]:
    """A note on what is drawn, and the points of φ and ψ about their centres."""
    w, side = wavelet(name), filter_pair(name, dual)
    taps = taps_of(side, dual)
    k = np.arange(taps.shape[1])
    h_centre, g_centre = (np.average(k, weights=row**2) for row in taps)
    centres = side.centres if isinstance(side, SpectralWavelet) else None
    if np.sum(np.abs(taps[0]) > 1e-12) == 1:  # the dual φ is one Dirac impulse
        near = [np.abs(row) > 1e-4 for row in taps]
        places = k - h_centre, (k - g_centre) / 2
        return "impulses", [(x[i], y[i]) for x, y, i in zip(places, taps, near, strict=True)]
    # A centre on the grid keeps the points dyadic, and so quick to evaluate.
    centres = centres or tuple(np.round([4 * h_centre, 2 * (h_centre + g_centre)]) / 4)
    try:
        pairs = zip((w.phi, w.psi), centres, strict=True)
        return "", [(_X, f(_X + centre, dual=dual)) for f, centre in pairs]
    except ValueError:  # not continuous: the cascade is all there is to see
        curves = []
        for y in 2 * taps:
            for _ in range(_STEPS - 1):
                y = np.convolve(np.kron(y, [1, 0])[:-1], 2 * taps[0])
            x = np.arange(len(y)) / 2**_STEPS
            curves.append((x - np.average(x, weights=y**2), y))
        return f"{_STEPS} cascade steps", curves


@cache
def _summary(name: str, dual: bool) -> str:
    p = properties(name)
    kind = ("" if p.orthogonal else "semi" if p.semiorthogonal else "bi") + "orthogonal"
    extras = [word for word in ("symmetric", "interpolating", "bandlimited") if getattr(p, word)]
    numbers = (
        f"order {p.order[dual]:g}; vanishing moments of ψ: {p.order[not dual]:g}; "
        f"Sobolev exponent {p.sobolev[dual]:.2f}"
    )
    words = ", ".join([kind, *extras, *["compact support"] * p.compact[dual]])
    return f"{words}\n{numbers.replace('inf', '∞').replace('-', '−')}"
