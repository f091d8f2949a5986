"""The continuous transform as a picture, with time across and frequency upwards."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.patches import Polygon

from wavelab._inputs import Array, choose, switch
from wavelab.plot._curves import COLUMNS, strongest
from wavelab.plot._parts import (
    colour_bar,
    log_ticks,
    one_axes,
    require,
)
from wavelab.plot._style import MAGNITUDE, SIGNAL, SIGNED
from wavelab.transforms.continuous._cwt import ContinuousTransform
from wavelab.transforms.continuous._scales import tone_gain

PARTS = {"amplitude": "amplitude", "modulus": "|W|", "phase": "phase (radians)", "real": "Re W"}


def scalogram(
    result: ContinuousTransform,
    *,
    part: str = "amplitude",
    colorbar: bool = True,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw a continuous transform against time and frequency, with its cone of influence veiled.

    The axes are in the signal's own units, so lines may be drawn over the picture in those.

    Parameters
    ----------
    result : ContinuousTransform
    part : {"amplitude", "modulus", "phase", "real"}
        The modulus of a tone grows like √a. "amplitude" rescales each row so that a tone shows
        its own amplitude, whatever its frequency. The phase fades out where the modulus is small.
    colorbar : bool
    ax : Axes, optional
    **style
        For the image, such as `vmax` or `cmap`.

    Examples
    --------
    >>> wl.plot.scalogram(wl.cwt(wl.data.sunspots())).get_ylabel()
    'frequency (cycles per year)'
    """
    require(result, ContinuousTransform, "wl.cwt")
    return draw_stretch(result, (0, len(result.trend)), part, colorbar, ax, style)


def draw_stretch(
    result: ContinuousTransform,
    ends: tuple[int, int],
    part: str,
    colorbar: bool,
    ax: Axes | None,
    style: dict[str, Any],
) -> Axes:
    """Draw some columns of a record's transform. Its `ends` are counted from the first of them."""
    part, n = choose(part, PARTS, "part"), len(result.trend)
    is_negative = result.frequencies < 0
    if is_negative.any() != is_negative.all():
        raise ValueError(
            "the transform has both positive and negative frequencies, which one logarithmic axis "
            "cannot show. Transform and draw each sign on its own."
        )
    rows, bottom, top = _even_rows(np.log10(np.abs(result.frequencies)))
    values, defaults = _colours(result, part)
    if "alpha" in defaults:
        defaults["alpha"] = defaults["alpha"][rows]
    axes = one_axes(ax, (8, 3.6))
    left, right = result.sampling.times([-0.5, n - 0.5])
    axes.set(yscale="log", xlim=(left, right), ylim=(10**bottom, 10**top))
    # The rows are even in log f. Placing them after the axis has taken its logarithm keeps this an
    # image, which draws many times faster than a mesh.
    image = AxesImage(axes, origin="lower", extent=(left, right, bottom, top))
    image.set(data=values[rows], transform=axes.transLimits + axes.transAxes, in_layout=False)
    style = {"interpolation": "nearest", "interpolation_stage": "data", **defaults, **style}
    image.set_clim(style.pop("vmin"), style.pop("vmax"))
    image.set(**style)
    axes.add_image(image)
    _veil(axes, result, ends, bottom, top)
    log_ticks(axes.yaxis, top - bottom)
    label = "negative " * bool(is_negative.all()) + result.sampling.frequency_label
    axes.set(xlabel=result.sampling.time_label, ylabel=label)
    axes.set_title(
        f"{part.capitalize()}{' part' * (part == 'real')} of the {result.wavelet.name} transform"
    )
    if switch(colorbar, "colorbar"):
        colour_bar(axes, image, PARTS[part], 0.02)
    return axes


def _even_rows(logs: Array) -> tuple[Array, float, float]:
    """The nearest scale to each of some evenly spaced heights, and the lower and upper edge."""
    heights, rows = np.unique(logs, return_index=True)
    if len(rows) == 1:
        return rows, heights[0] - 0.15, heights[0] + 0.15
    count = min(round(np.ptp(heights) / np.diff(heights).min()) + 1, 400)
    even, step = np.linspace(heights[0], heights[-1], count, retstep=True)
    nearest = np.searchsorted((heights[1:] + heights[:-1]) / 2, even)
    return rows[nearest], even[0] - step / 2, even[-1] + step / 2


def _colours(t: ContinuousTransform, part: str) -> tuple[Array, dict[str, Any]]:
    """The values to draw, thinned to the largest in each column of pixels, and their colours."""
    values = strongest(t.coefficients, COLUMNS)
    modulus = np.abs(values)
    if part == "phase":
        alpha = np.minimum(modulus / (0.1 * modulus.max() or 1), 1)
        return np.angle(values), {"cmap": "twilight", "vmin": -np.pi, "vmax": np.pi, "alpha": alpha}
    if part == "real":
        reach = np.abs(values.real).max() or 1
        return values.real, {"cmap": SIGNED, "vmin": -reach, "vmax": reach}
    if part == "amplitude":
        modulus = modulus / tone_gain(t.wavelet, t.scales, t.trend.dtype.kind == "f")[:, None]
    return modulus, {"cmap": MAGNITUDE, "vmin": 0, "vmax": modulus.max() or 1}


def _veil(
    axes: Axes, t: ContinuousTransform, ends: tuple[int, int], bottom: float, top: float
) -> None:
    """Lighten the cone of influence of the record's ends, and draw its edge."""
    start, stop = ends
    n, frequencies = stop - start, np.logspace(bottom, top, 80)
    reach = np.minimum(t.wavelet._radius * t.wavelet.frequency * t.sampling.fs / frequencies, n / 2)
    times = t.sampling.times(np.concatenate([start + reach[::-1], stop - reach]) - 0.5)
    heights = np.concatenate([frequencies[::-1], frequencies])
    left, right = t.sampling.times([start - 0.5, stop - 0.5])
    corners = [right, right, left, left], frequencies[[-1, 0, 0, -1]]
    border = np.column_stack([np.r_[times, corners[0]], np.r_[heights, corners[1]]])
    axes.add_artist(Polygon(border, color="white", alpha=0.45, lw=0))
    edge = np.r_[reach[::-1], reach] < n / 2
    axes.plot(times[edge], heights[edge], color=SIGNAL, lw=0.8, ls="--")
