"""The continuous transform of any signal, with its wavelet and the stretch on view to choose."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import choose
from wavelab.data._signal import Signal, sampling_of
from wavelab.explore._menus import menu, source_of
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot import _scalogram
from wavelab.plot._signals import signal
from wavelab.transforms.continuous._cwt import ContinuousTransform, cwt
from wavelab.transforms.continuous._scales import admit_rows
from wavelab.wavelets.continuous._families import continuous_wavelet
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet

_MENU = ("morlet", "morlet12", "morlet24", "mexh", "gaus1")
_LONGEST = 2**13  # samples on view at once; more could not follow a slider
_ROWS = 96
_MARGIN = 4  # radii of a wavelet, beyond which it sees too little to show in a picture


def scalogram(
    x: Any,
    wavelet: Any = "morlet",
    *,
    part: str = "amplitude",
    fs: float | None = None,
    alt: str | None = None,
) -> Explorer:
    """Explore the continuous transform of a signal. `wavelet` and `part` are the opening values.

    Up to 8192 samples are on view. Zooming and moving show another part of the same transform, so
    only the ends of the whole record have a cone.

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
    def analysed(wavelet: str, first: int) -> ContinuousTransform:
        return _transform(source, continuous_wavelet(wavelets[wavelet]), first, longest)

    def draw(
        ax: Any, wavelet: str = name, part: str = part, samples: int = longest, position: int = 0
    ) -> None:
        held, offset = (round(position / 100 * room) for room in (n - longest, longest - samples))
        first = held + offset
        stretch = source[first : first + samples]
        t = _crop(analysed(wavelet, held), offset, stretch)
        signal(stretch, ax=ax[0], lw=1).set(title="The signal", xlabel="")
        # A colour bar would double the time to a new picture, so the title gives the range.
        _scalogram.draw_stretch(t, (-first, n - first), part, False, ax[1], {})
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


def _transform(x: Signal, w: ContinuousWavelet, first: int, count: int) -> ContinuousTransform:
    """So many columns of the whole record's transform, each row from the samples that it sees."""
    scales = w.frequency / np.geomspace(0.5, 2 / count, _ROWS)
    parts = []
    for some in np.split(scales, 1 if count == len(x) else 8):
        # The rows next to the Nyquist frequency ring on far beyond their wavelet.
        margin = max(int(_MARGIN * w._radius * some[-1]), count // 8)
        start = max(first - margin, 0)
        t = cwt(x[start : first + count + margin], some, w)
        parts.append(_crop(t, first - start, x[first : first + count]))
    coefficients, rows = (
        np.vstack([t.coefficients for t in parts]),
        admit_rows(scales, None, w, count, 1),
    )
    return replace(parts[-1], coefficients=coefficients, scales=scales, _rows=rows)


def _crop(t: ContinuousTransform, offset: int, stretch: Signal) -> ContinuousTransform:
    """The columns of the stretch that begins `offset` samples in."""
    columns = slice(offset, offset + len(stretch))
    coefficients, trend = t.coefficients[:, columns], t.trend[columns]
    return replace(t, coefficients=coefficients, trend=trend, sampling=sampling_of(stretch))
