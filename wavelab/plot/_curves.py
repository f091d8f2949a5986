"""Curves that stay quick however many samples they have, and keep their spikes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from wavelab._inputs import Array

COLUMNS = 1000  # more than a picture has pixels across
_HEAVY = 8000  # pixels of ink, beyond which painting columns is quicker than stroking a line


def envelope(times: Array, values: Array) -> tuple[Array, Array]:
    """Thin a long curve to the least and greatest point of each column, and its first gap."""
    width = len(values) // COLUMNS
    if width < 3:
        return times, values
    columns = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    picks = [columns.argmin(1), columns.argmax(1)]
    if not (known := np.isfinite(columns)).all():
        lows, highs = np.where(known, columns, np.inf), np.where(known, columns, -np.inf)
        picks = [lows.argmin(1), highs.argmax(1), known.argmin(1)]
    keep = np.union1d(width * np.arange(len(columns)) + np.array(picks), [0, len(values) - 1])
    return times[keep], values[keep]


def strongest(rows: Array, count: int) -> Array:
    """Of each of `count` equal runs along the rows, the value that is largest in size."""
    if (n := rows.shape[1]) <= count:
        return rows
    width = -(-n // count)
    starts = np.linspace(0, n - width, count).round().astype(int)
    runs = starts[:, None] + np.arange(width)
    return np.array([row[starts + np.abs(row)[runs].argmax(1)] for row in rows])


def stem_points(times: Array, values: Array, base: float = 0) -> tuple[Array, Array]:
    """Stems as one broken line, which draws many times faster than ``Axes.stem``."""
    times, values = envelope(times, values)
    heights = np.column_stack([0 * values, values, np.nan * values])
    return np.repeat(times, 3), base + heights.ravel()


def broken(segments: Any) -> tuple[Array, Array]:
    """Rows (x0, x1, y0, y1) as the points of one broken line."""
    ends = np.reshape(segments, (-1, 2, 2))
    x, y = np.concatenate([ends, np.nan * ends[..., :1]], axis=2).swapaxes(0, 1)
    return x.ravel(), y.ravel()


def curve(axes: Axes, times: Array, values: Array, style: Any = None, **defaults: Any) -> None:
    """Draw values against rising times, with the user's `style` over the `defaults`."""
    look = normalize_kwargs(defaults, Line2D) | normalize_kwargs(style or {}, Line2D)
    axes.add_line(_Curve(times, values, **look))
    axes.autoscale_view()


class _Curve(Line2D):
    """A long line, thinned to what is in view, and painted as a bar in each column of pixels."""

    def __init__(self, times: Array, values: Array, **look: Any) -> None:
        super().__init__(*envelope(times, values), **look)
        is_thinned = np.size(self.get_xdata()) < len(times)
        self._whole = (times, values) if is_thinned else None
        self._window = 0, len(times)

    def set_ydata(self, y: Any) -> None:
        self._whole = None
        super().set_ydata(y)

    def _follow_view(self) -> None:
        if (whole := self._whole) is None or self.axes is None:
            return
        first, last = np.searchsorted(whole[0], sorted(self.axes.get_xlim()))
        window = max(int(first) - 1, 0), min(int(last) + 1, len(whole[0]))
        if window != self._window:
            self.set_data(*envelope(*(part[slice(*window)] for part in whole)))
            self._whole, self._window = whole, window

    def draw(self, renderer: Any) -> None:
        self._follow_view()
        plain = self.get_linestyle() == "-" and self.get_marker() in ("None", "", None)
        plain = plain and self.get_drawstyle() == "default" and not self.get_path_effects()
        on_pixels = isinstance(renderer, RendererAgg) or hasattr(renderer, "on_screen")
        if not (plain and on_pixels and self.get_visible() and self._paint(renderer)):
            super().draw(renderer)

    def _paint(self, renderer: Any) -> bool:
        axes: Any = self.axes
        axes.get_xlim()  # which carries out any scaling that is due
        x, y = self.get_transform().transform(self.get_xydata()).T
        if len(x) < 1000 or not np.isfinite(x + y).all() or np.any(np.diff(x) < 0):
            return False
        left, right = int(max(x[0], axes.bbox.x0)), int(np.ceil(min(x[-1], axes.bbox.x1)))
        starts = np.searchsorted(x, edges := np.arange(left, right + 1))
        if right <= left or starts[-1] - starts[0] < 2 * (right - left):
            return False
        if np.abs(np.diff(y[starts[0] : starts[-1]])).sum() < _HEAVY:
            return False
        # A column reaches as far as its points do, and as the line does where it enters and leaves.
        heights = np.insert(y, starts, crossings := np.interp(edges, x, y))
        cuts, half = starts + np.arange(len(edges)), self.get_linewidth() * renderer.dpi / 144
        low = np.minimum(np.minimum.reduceat(heights, cuts)[:-1], crossings[1:]) - half
        high = np.maximum(np.maximum.reduceat(heights, cuts)[:-1], crossings[1:]) + half
        sides = []
        for side, sign in (low, -1), (high, 1):
            # A bar that stands out is as wide as the line.
            shift = np.clip(half - 0.5, 0, 0.5) * sign * np.pad(np.sign(np.diff(side)), 1)
            corners = np.column_stack([np.repeat(edges - shift, 2)[1:-1], np.repeat(side, 2)])
            sides.append(corners[::sign])
        context = renderer.new_gc()
        context.set_clip_rectangle(axes.bbox)
        context.set_linewidth(0)
        context.set_snap(False)
        colour = to_rgba(self.get_color(), self.get_alpha())
        renderer.draw_path(context, Path(np.vstack(sides)), IdentityTransform(), colour)
        context.restore()
        return True
