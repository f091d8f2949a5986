"""The continuous transform of any signal, with its wavelet and the stretch on view to choose."""

from dataclasses import replace
from typing import Any

import numpy as np

from wavelab._inputs import admit
from wavelab.data._signal import sampling_of
from wavelab.explore._explorer import Explorer
from wavelab.plot import _scalogram
from wavelab.plot._signals import envelope
from wavelab.plot._style import SIGNAL
from wavelab.transforms._continuous import cwt
from wavelab.wavelets._continuous_families import continuous_wavelet

__all__ = ["scalogram"]

_MENU = ("morlet", "morlet12", "morlet24", "mexh", "gaus1")
_LONGEST = 2**14  # samples on view at once; more could not follow a slider
_ROWS = 96


def scalogram(
    x: Any,
    wavelet: Any = "morlet",
    *,
    part: str = "amplitude",
    fs: float | None = None,
    alt: str = "A signal, and the strength of each frequency in it at each time.",
) -> Explorer:
    """Explore the continuous transform of a signal. `wavelet` and `part` are the opening values.

    The stretch on view, of up to 16384 samples, is transformed by itself, so its ends have a cone.

    Examples
    --------
    >>> explorer = wl.explore.scalogram(wl.data.sunspots())
    >>> explorer.set(wavelet="mexh", part="real", samples=128, position=50)
    """
    values, sampling = admit(x, ndim=1, real=True), sampling_of(x, fs)
    w, n = continuous_wavelet(wavelet), len(values)
    if n < 8:
        raise ValueError(f"x has {n} samples, too few for a scalogram. Give at least 8.")
    menu = {name: continuous_wavelet(name) for name in _MENU} | {w.name: w}
    longest = min(n, _LONGEST)
    lengths = [*(2**k for k in range(6, (longest - 1).bit_length())), longest]

    def draw(
        ax: Any, wavelet: str = w.name, part: str = part, samples: int = longest, position: int = 0
    ) -> None:
        first = round(position / 100 * (n - samples))
        stretch = values[first : first + samples]
        cycles = np.geomspace(0.5, 2 / samples, _ROWS)
        t = cwt(stretch, menu[wavelet].frequency / cycles, menu[wavelet])
        t = replace(t, sampling=replace(sampling, start=float(sampling.times(first))))
        ax[0].plot(*envelope(t.times, stretch), color=SIGNAL, lw=1)
        ax[0].set(title="The signal", ylabel=sampling.value_label)
        # A colour bar would double the time to a new picture, so the title gives the range.
        _scalogram.scalogram(t, part=part, colorbar=False, ax=ax[1])
        low, high = ax[1].images[0].get_clim()
        ax[1].set_title(f"{ax[1].get_title()}, from {low:.3g} to {high:.3g}".replace(" -", " −"))

    return Explorer(
        draw,
        wavelet=list(menu),
        part=["amplitude", "modulus", "phase", "real"],
        samples=lengths,
        position=(0, 100),
        labels={"samples": "samples on view", "position": "position (%)"},
        panels=2,
        size=(8, 5),
        panel_options={"sharex": True, "height_ratios": [1, 2.2]},
        alt=alt,
    )
