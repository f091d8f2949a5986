"""What the ready-made explorers share: their signal, their wavelets, and the part on view."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import Array, admit
from wavelab.analysis.shrinkage._channels import guess_axes
from wavelab.data._signal import Signal, sampling_of
from wavelab.explore.engine._controls import make_control
from wavelab.plot._parts import ticks
from wavelab.plot._signals import image, signal
from wavelab.plot._style import FAINT
from wavelab.wavelets._catalogue import wavelet as find_wavelet


def source_of(x: Any, fs: float | None, *, pictures: bool = False, real: bool = True) -> Signal:
    """`x` as one signal at the rate `fs`, or as one grey or colour picture."""
    values, sampling = admit(x, ndim=(1, 2, 3) if pictures else 1, real=real), sampling_of(x, fs)
    try:
        guess_axes(values.shape)
        one = values.shape[2:] in ((), (3,), (4,))
    except ValueError:
        one = False
    if not one:
        raise ValueError(
            f"x has shape {values.shape}, and is not one signal or picture. Pick one along "
            f"axis {np.argmin(values.shape)}, such as x.take(0, {np.argmin(values.shape)})."
        )
    if not isinstance(x, Signal):
        x = Signal(values, name="signal" if values.ndim == 1 else "picture")
    return replace(x, fs=sampling.fs, time_unit=sampling.time_unit)


def menu(
    wavelet: Any, usual: Iterable[str], find: Callable[[Any], Any] = find_wavelet
) -> tuple[str, dict[str, Any]]:
    """The name of the opening wavelet, and what to pass on for it and for each of the usual."""
    given = find(wavelet)
    return given.name, {name: name for name in usual} | {given.name: given}


class Window:
    """The part of a long signal or a large picture that can follow a slider.

    `sides` are its greatest lengths for a signal, a grey picture and a colour picture. A drawing
    function takes the values of `sliders` as ``**corner``.
    """

    def __init__(self, source: Signal, *sides: int) -> None:
        self._side = sides[source.ndim - 1]
        self._names = ["first_sample"] if source.ndim == 1 else ["first_row", "first_column"]
        self.shape = tuple(min(n, self._side) for n in source.shape[:2])
        spare = zip(self._names, np.subtract(source.shape[:2], self.shape).tolist(), strict=True)
        # The subject of a photograph is seldom in its corner.
        self.sliders = {
            name: make_control(name, (0, n), n // 2 * (source.ndim > 1), name.replace("_", " "))
            for name, n in spare
            if n
        }

    def __call__(self, source: Signal, corner: dict[str, int]) -> Signal:
        starts = (corner.get(name, 0) for name in self._names)
        return source[tuple(slice(start, start + self._side) for start in starts)]

    def frame(self, height: float, ratios: tuple[float, float]) -> dict[str, Any]:
        """For `Explorer`: two panels, one above the other or for a picture side by side."""
        if len(self.shape) == 1:
            options = {"sharex": True, "height_ratios": ratios}
            return {"panels": 2, "size": (8, height), "panel_options": options, **self.sliders}
        size = 8, 0.7 + 3.7 * min(self.shape[0] / self.shape[1], 1)
        return {"panels": (1, 2), "size": size, **self.sliders}


def span(x: Signal) -> float:
    """The range of the values, or something to draw a constant on."""
    return float(np.ptp(x.values)) or float(np.abs(x.values).max()) or 1


def hold(ax: Axes, peak: float, *, signed: bool = True, width: int = 6) -> None:
    """Reach to a round height above `peak`, which seldom changes, so that the axis holds still."""
    peak = float(peak) or 1
    tops = 10 ** np.floor(np.log10(peak)) * np.array([2, 5, 10])
    top = tops[np.searchsorted(tops, peak)]
    places = [-top] * signed + [0, top]
    ax.set_ylim(places[0], top)
    labels = (f"{place:g}".replace("-", "−").rjust(width, "\N{FIGURE SPACE}") for place in places)
    ticks(ax.yaxis, places, labels)


def overlay(ax: Axes, x: Signal, result: Array, colour: str, title: str) -> None:
    """Draw a result on the scale of the original: over it for a signal, alone for a picture."""
    low, high = x.values.min(), x.values.max()
    if x.ndim == 1:
        signal(x, ax=ax, color=FAINT)
        signal(x.with_values(result), ax=ax, color=colour)
        ax.set_ylim(low - span(x) / 10, high + span(x) / 10)
        ax.locator_params("y", nbins=5)
    else:
        image(np.clip(result, low, high), ax=ax, vmin=low, vmax=high, interpolation="nearest")
    ax.set_title(title)
