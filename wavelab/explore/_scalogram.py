"""The continuous transform of any signal, with its wavelet and the stretch on view to choose."""

from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import choose
from wavelab.data._signal import Signal
from wavelab.explore._menus import menu, source_of
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot import _scalogram
from wavelab.plot._signals import signal
from wavelab.transforms.continuous._cwt import ContinuousTransform, cwt
from wavelab.wavelets.continuous._families import continuous_wavelet

_MENU = ("morlet", "morlet12", "morlet24", "mexh", "gaus1")
_LONGEST = 2**13  # samples on view at once; more could not follow a slider
_ROWS = 96


def scalogram(
    x: Any,
    wavelet: Any = "morlet",
    *,
    part: str = "amplitude",
    fs: float | None = None,
    alt: str | None = None,
) -> Explorer:
    """Explore the continuous transform of a signal. `wavelet` and `part` are the opening values.

    The stretch on view, of up to 8192 samples, is transformed by itself, so its ends have a cone.

    Examples
    --------
    >>> explorer = wl.explore.scalogram(wl.data.sunspots())
    >>> explorer.set(wavelet="mexh", part="real", samples=128, position=50)
    """
    source, (name, wavelets) = source_of(x, fs), menu(wavelet, _MENU, continuous_wavelet)
    part, n = choose(part, _scalogram.PARTS, "part"), len(source)
    if n < 8:
        raise ValueError(f"x has {n} samples, too few for a scalogram. Give at least 8.")
    longest = min(n, _LONGEST)
    lengths = [*(2**k for k in range(6, (longest - 1).bit_length())), longest]

    @lru_cache(maxsize=1)
    def analysed(wavelet: str, first: int, samples: int) -> tuple[Signal, ContinuousTransform]:
        stretch, w = source[first : first + samples], continuous_wavelet(wavelets[wavelet])
        return stretch, cwt(stretch, w.frequency / np.geomspace(0.5, 2 / samples, _ROWS), w)

    def draw(
        ax: Any, wavelet: str = name, part: str = part, samples: int = longest, position: int = 0
    ) -> None:
        stretch, t = analysed(wavelet, round(position / 100 * (n - samples)), samples)
        signal(stretch, ax=ax[0], lw=1).set(title="The signal", xlabel="")
        # A colour bar would double the time to a new picture, so the title gives the range.
        _scalogram.scalogram(t, part=part, colorbar=False, ax=ax[1])
        low, high = ax[1].images[0].get_clim()
        ax[1].set_title(f"{low:.3g} to {high:.3g}".replace("-", "−"), loc="right", size=10)
        ax[0].locator_params(nbins=4)

    return Explorer(
        draw,
        wavelet=list(wavelets),
        part=list(_scalogram.PARTS),
        samples=lengths,
        position=(0, 100),
        labels={"samples": "samples on view", "position": "position (%)"},
        panels=2,
        size=(8, 5),
        panel_options={"sharex": True, "height_ratios": [1, 2.2]},
        alt=alt or f"The {source.name}, and the strength of each frequency in it at each time.",
    )
