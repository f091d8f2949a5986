"""The part of a record that is on view, and the panels that every task shares."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab.data._signal import Signal
from wavelab.explore._menus import span
from wavelab.plot._parts import ticks
from wavelab.plot._signals import image, signal
from wavelab.plot._style import FAINT, SIGNAL

SHORTEST = 16  # samples along an axis
_PIXELS = 480  # a side, that are sent of a picture
_AUDIBLE = 3000  # the lowest rate, in Hz, that is taken for sound


def is_sound(x: Signal) -> bool:
    return x.ndim == 1 and x.time_unit == "s" and x.fs >= _AUDIBLE


def cuts_of(x: Signal, box: tuple[float, ...]) -> tuple[slice, ...]:
    """The samples, or the rows and columns, in a box. One without width stands for them all."""
    ends = [box[2:], box[:2]] if x.ndim > 1 else [(np.array(box[:2]) - x.start) * x.fs]
    cuts = []
    for (first, last), n in zip(ends, x.shape, strict=False):
        count = n if first == last else int(np.clip(round(last - first) + 1, SHORTEST, n))
        start = int(np.clip(round((first + last + 1 - count) / 2), 0, n - count))
        cuts.append(slice(start, start + count))
    return tuple(cuts)


def untimed(ax: Axes) -> Axes:
    """Leave the time axis to the panel below."""
    ticks(ax.xaxis, [])
    ax.set_xlabel("")
    return ax


class View:
    """Draws the part of `x`, or of anything of its shape, that lies in a box."""

    def __init__(self, x: Signal, box: tuple[float, ...]) -> None:
        self.x, self.box, self.cuts = x, box, cuts_of(x, box)

    @property
    def times(self) -> tuple[float, float]:
        first, last = (
            self.x.start + (np.array([self.cuts[0].start, self.cuts[0].stop]) - 0.5) / self.x.fs
        )
        return first, last

    def of(self, y: Signal) -> Signal:
        """What is on view of `y`; of a picture, no more pixels than can be seen."""
        step = 1 if y.ndim == 1 else -(-max(cut.stop - cut.start for cut in self.cuts) // _PIXELS)
        return y[self.cuts] if step == 1 else Signal(y.values[self.cuts][::step, ::step])

    def show(self, ax: Axes, y: Signal | None, title: str, colour: Any = None) -> Axes:
        """Draw a result on the scale of the original, over it for a signal; or the original."""
        before = self.of(self.x)
        if self.x.ndim == 1:
            signal(before, ax=ax, lw=1, color=SIGNAL if y is None else FAINT)
            if y is not None:
                signal(self.of(y), ax=ax, color=colour, lw=1.2)
            room = span(before) / 10
            ax.set(xlim=self.times, ylim=(before.values.min() - room, before.values.max() + room))
            ax.locator_params("y", nbins=3)
        else:
            low, high = before.values.min(), before.values.max()
            values = before.values if y is None else np.clip(self.of(y).values, low, high)
            self._picture(ax, values, vmin=low, vmax=high)
        ax.set_title(title)
        return ax

    def swings(self, ax: Axes, part: Signal, title: str, colour: Any, least: float) -> Axes:
        """Draw a part that is already cut to the view, about zero and out to at least `least`."""
        if self.x.ndim == 1:
            reach = 1.1 * max(np.abs(part.values).max(), least) or 1
            signal(part, ax=ax, color=colour, lw=1).set(xlim=self.times, ylim=(-reach, reach))
            ax.locator_params("y", nbins=3)
        else:
            grey = part.values if part.ndim == 2 else part.values[..., :3].mean(axis=2)
            self._picture(ax, grey, signed=True, vmax=least or np.abs(grey).max() or 1)
        ax.set_title(title)
        return ax

    def _picture(self, ax: Axes, values: Any, **style: Any) -> None:
        rows, columns = self.cuts
        if values.ndim == 3:  # on the scale of the whole picture, however dark this part is
            top = self.x.values[:: max(len(self.x) // 64, 1)].max()
            values, style = np.clip(values / (1 if top <= 2 else max(top, 255)), 0, 1), {}
        edges = np.array([columns.start, columns.stop, rows.stop, rows.start]) - 0.5
        image(values, ax=ax, extent=tuple(edges), interpolation="nearest", **style).set_axis_on()
        ax.locator_params(nbins=4)
        ax.grid(False)


def whole(x: Signal) -> View:
    return View(x, (0, 0, 0, 0))
