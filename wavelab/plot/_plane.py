"""The time-frequency plane: an image on a logarithmic axis of frequency, its cone, an outline."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.patches import Polygon

from wavelab._inputs import Array
from wavelab.data._signal import Sampling
from wavelab.plot._curves import COLUMNS, strongest
from wavelab.plot._parts import log_ticks
from wavelab.plot._style import SIGNAL
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet

_OUTLINE = "#ff4d4d"  # seen on every colour of the map


def paint_plane(
    axes: Axes, values: Array, frequencies: Array, sampling: Sampling, n: int, style: dict[str, Any]
) -> AxesImage:
    """Show a row of values for each frequency, spread over the time of n samples."""
    is_negative = frequencies < 0
    if is_negative.any() != is_negative.all():
        raise ValueError(
            "the transform has both positive and negative frequencies, which one logarithmic axis "
            "cannot show. Transform and draw each sign on its own."
        )
    rows, bottom, top = _even_rows(np.log10(np.abs(frequencies)))
    style = {"interpolation": "nearest", "interpolation_stage": "data", **style}
    if np.shape(style.get("alpha", 1)) == values.shape:
        style["alpha"] = style["alpha"][rows]
    left, right = sampling.times([-0.5, n - 0.5])
    axes.set(yscale="log", xlim=(left, right), ylim=(10**bottom, 10**top))
    # The rows are even in log f. Placing them after the axis has taken its logarithm keeps this an
    # image, which draws many times faster than a mesh.
    image = AxesImage(axes, origin="lower", extent=(left, right, bottom, top))
    image.set(data=values[rows], transform=axes.transLimits + axes.transAxes, in_layout=False)
    image.set_clim(style.pop("vmin"), style.pop("vmax"))
    image.set(**style)
    axes.add_image(image)
    log_ticks(axes.yaxis, top - bottom)
    label = "negative " * bool(is_negative.all()) + sampling.frequency_label
    axes.set(xlabel=sampling.time_label, ylabel=label)
    return image


def _even_rows(logs: Array) -> tuple[Array, float, float]:
    """The nearest scale to each of some evenly spaced heights, and the lower and upper edge."""
    heights, rows = np.unique(logs, return_index=True)
    if len(rows) == 1:
        return rows, heights[0] - 0.15, heights[0] + 0.15
    count = min(round(np.ptp(heights) / np.diff(heights).min()) + 1, 400)
    even, step = np.linspace(heights[0], heights[-1], count, retstep=True)
    nearest = np.searchsorted((heights[1:] + heights[:-1]) / 2, even)
    return rows[nearest], even[0] - step / 2, even[-1] + step / 2


def veil(axes: Axes, w: ContinuousWavelet, sampling: Sampling, ends: tuple[int, int]) -> None:
    """Lighten the cone of influence of the record's ends, and draw its edge."""
    start, stop = ends
    n, frequencies = stop - start, np.geomspace(*axes.get_ylim(), 80)
    reach = np.minimum(w._radius * w.frequency * sampling.fs / frequencies, n / 2)
    times = sampling.times(np.concatenate([start + reach[::-1], stop - reach]) - 0.5)
    heights = np.concatenate([frequencies[::-1], frequencies])
    left, right = sampling.times([start - 0.5, stop - 0.5])
    corners = [right, right, left, left], frequencies[[-1, 0, 0, -1]]
    border = np.column_stack([np.r_[times, corners[0]], np.r_[heights, corners[1]]])
    axes.add_artist(Polygon(border, color="white", alpha=0.45, lw=0))
    edge = np.r_[reach[::-1], reach] < n / 2
    axes.plot(times[edge], heights[edge], color=SIGNAL, lw=0.8, ls="--")


def enclose(axes: Axes, mask: Array, frequencies: Array) -> None:
    """Draw a line round the true parts of a mask that fills the plane."""
    from contourpy import contour_generator

    logs, rows = np.unique(np.log10(np.abs(frequencies)), return_index=True)
    cells = np.pad(strongest(mask[rows], COLUMNS), 1).astype(float)
    (left, right), (bottom, top) = axes.get_xlim(), np.log10(axes.get_ylim())
    across = left + (right - left) * (np.arange(cells.shape[1]) - 0.5) / (cells.shape[1] - 2)
    upwards = np.r_[2 * bottom - logs[0], logs, 2 * top - logs[-1]]
    loops: Any = contour_generator(across, upwards, cells, line_type="Separate").lines(0.5)
    points = np.vstack([np.empty((0, 2)), *(np.vstack([loop, [np.nan] * 2]) for loop in loops)])
    axes.plot(points[:, 0], 10 ** points[:, 1], color=_OUTLINE, lw=1.2, gid="outline")
