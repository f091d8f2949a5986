"""The coherence of two signals as a picture, with arrows for their phase."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import switch
from wavelab.analysis.spectra._coherence import Coherence
from wavelab.plot._curves import COLUMNS, strongest
from wavelab.plot._parts import colour_bar, one_axes, require
from wavelab.plot._plane import enclose, paint_plane, veil
from wavelab.plot._style import MAGNITUDE
from wavelab.wavelets.continuous._families import continuous_wavelet


def coherence(
    result: Coherence, *, colorbar: bool = True, ax: Axes | None = None, **style: Any
) -> Axes:
    """Draw a coherence, with a line round what passes its test, and the phase there as arrows.

    An arrow to the right means in step, to the left opposed, and upwards that x leads by a quarter
    of a cycle. `style` is for the image, such as `cmap`.

    Examples
    --------
    >>> x = np.random.default_rng(0).normal(size=200)
    >>> ax = wl.plot.coherence(wl.coherence(x[1:], x[:-1], frequencies=[0.1, 0.2]))
    """
    require(result, Coherence, "wl.coherence")
    axes, (count, n), mask = one_axes(ax, (8, 3.6)), result.values.shape, result.mask
    style = {"cmap": MAGNITUDE, "vmin": 0, "vmax": 1, **style}
    shown = strongest(result.values, COLUMNS)
    image = paint_plane(axes, shown, result.frequencies, result.sampling, n, style)
    enclose(axes, mask, result.frequencies)
    veil(axes, continuous_wavelet("morlet"), result.sampling, (0, n))
    rows = np.argsort(result.frequencies)[np.unique((np.arange(14) * 2 + 1) * count // 28)]
    row, column = np.meshgrid(rows, np.unique((np.arange(32) * 2 + 1) * n // 64))
    trusted = mask[row, column] & ~result.cone[row, column]
    if trusted.any():
        row, column = row[trusted], column[trusted]
        places, phase = (result.times[column], result.frequencies[row]), result.phase[row, column]
        axes.quiver(*places, np.cos(phase), np.sin(phase), scale=45, width=0.003, pivot="middle")
    axes.set_title("Coherence. Arrows: → in step, ↑ x leads, ↓ y leads")
    if switch(colorbar, "colorbar"):
        colour_bar(axes, image, "R²", 0.02)
    return axes
