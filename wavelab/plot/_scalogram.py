"""The continuous transform as a picture, with time across and frequency upwards."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import Array, choose, switch
from wavelab.analysis.spectra._significance import Significance
from wavelab.plot._curves import COLUMNS, strongest
from wavelab.plot._parts import colour_bar, one_axes, require
from wavelab.plot._plane import enclose, paint_plane, veil
from wavelab.plot._style import MAGNITUDE, SIGNED
from wavelab.transforms.continuous._cwt import ContinuousTransform, require_one_signal
from wavelab.transforms.continuous._scales import tone_gain

PARTS = {"amplitude": "amplitude", "modulus": "|W|", "phase": "phase (radians)", "real": "Re W"}


def scalogram(
    result: ContinuousTransform,
    *,
    part: str = "amplitude",
    significance: Significance | None = None,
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
    significance : Significance, optional
        The result of `wavelab.significance`, to draw a line round what passes it.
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
    require_one_signal(result, "this picture")
    if significance is not None:
        require(significance, Significance, "wl.significance as significance")
        if significance.mask.shape != result.coefficients.shape:
            raise ValueError("significance is of another transform. Give wl.significance(result).")
    axes = draw_stretch(result, (0, len(result.trend)), part, colorbar, ax, style)
    if significance is not None:
        enclose(axes, significance.mask, result.frequencies)
    return axes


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
    values, defaults = _colours(result, part)
    axes = one_axes(ax, (8, 3.6))
    image = paint_plane(axes, values, result.frequencies, result.sampling, n, defaults | style)
    veil(axes, result.wavelet, result.sampling, ends)
    axes.set_title(
        f"{part.capitalize()}{' part' * (part == 'real')} of the {result.wavelet.name} transform"
    )
    if switch(colorbar, "colorbar"):
        colour_bar(axes, image, PARTS[part], 0.02)
    return axes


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
