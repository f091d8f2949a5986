"""Pictures of the fast transform: its filters, its coefficients and the parts of a signal."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import Array, switch
from wavelab.data._signal import literal
from wavelab.plot._curves import broken, curve, stem_points
from wavelab.plot._parts import (
    one_axes,
    require,
    several_axes,
    ticks,
)
from wavelab.plot._signals import image, stems
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT, SIGNAL
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet


def filters(wavelet: str | Wavelet, *, ax: Any = None) -> Any:
    """Draw the taps h and g, and the size of their frequency responses, on three axes.

    The responses of the duals are dashed where they differ. Of infinite filters, the middle 32
    taps are shown.

    Examples
    --------
    >>> low, high, response = wl.plot.filters("db4")
    """
    w = find_wavelet(wavelet)
    axes, (low, high, response) = several_axes(ax, (1, 3), (9, 2.9), width_ratios=[1, 1, 1.3])
    if w.compact:
        k, taps = np.arange(len(w.rec_lo)), np.array([w.rec_lo, w.rec_hi])
    else:
        k, circle = np.arange(-15, 17), np.linspace(0, 2 * np.pi, 4096, endpoint=False)
        taps = np.sqrt(2) * np.fft.ifft(w.response(circle)[2:]).real[:, k]
    omega = np.linspace(0, np.pi, 257)
    gains = abs(w.response(omega))
    sides = (low, "low", "h", APPROXIMATION), (high, "high", "g", DETAIL)
    for i, (panel, band, letter, colour) in enumerate(sides):
        stems(taps[i], k, ax=panel, color=colour)
        panel.set(title=f"{w.name}: {band}-pass {letter}", xlabel="k", ylabel=f"{letter}ₖ")
        panel.locator_params("x", integer=True, nbins=5)
        response.plot(omega, gains[2 + i], color=colour)
        if not w.orthogonal:
            response.plot(omega, gains[i], color=colour, ls="--", lw=1.2)
    ticks(response.xaxis, [0, np.pi / 2, np.pi], ["0", "π/2", "π"])
    title = "|H| and |G|" + ("" if w.orthogonal else "; duals dashed")
    response.set(title=title, xlabel="ω (radians per sample)", ylabel="gain", xmargin=0)
    return axes


def coefficients(result: Coefficients, *, rescale: bool = False, ax: Axes | None = None) -> Axes:
    """Draw each level's coefficients in a row, as stems at their true times.

    The details share one scale, unless `rescale` lets each fill its row. The number to the right
    of a row is its largest magnitude.

    Examples
    --------
    >>> ax = wl.plot.coefficients(wl.wavedec(wl.data.ecg()[:1024], "db4", level=4))
    """
    axes = _rows(result, ax, "coefficients")
    scaled = _scaled(axes, list(result), rescale)
    for row, (level, values) in enumerate(zip(_levels(result), scaled, strict=True)):
        times = result.times(level)
        order = np.argsort(times, kind="stable")
        width = float(np.clip(150 / len(values), 0.8, 2))
        points = stem_points(times[order], values[order], -row)
        axes.plot(*points, color=DETAIL if row else APPROXIMATION, lw=width)
    return axes


def components(result: Coefficients, *, rescale: bool = False, ax: Axes | None = None) -> Axes:
    """Draw the approximation and each level's detail as signals, which sum to the input.

    The approximation is drawn about its own middle. The details share one scale, unless `rescale`
    lets each fill its row. The number to the right of a row is its largest excursion.

    Examples
    --------
    >>> ax = wl.plot.components(wl.wavedec(wl.data.ecg()[:1024], "db4", level=4))
    """
    axes = _rows(result, ax, "parts that sum to the signal")
    top, *details = result.components()
    times = result.sampling.times(np.arange(len(top)))
    scaled = _scaled(axes, [top - (top.max() + top.min()) / 2, *details], rescale, abs(top).max())
    for row, values in enumerate(scaled):
        curve(axes, times, values - row, color=DETAIL if row else APPROXIMATION, lw=1.2)
    return axes


def _levels(c: Coefficients) -> list[int | None]:
    return [None, *range(c.level, 0, -1)]


def _require(c: Coefficients, ndim: int, cure: str) -> None:
    require(c, Coefficients, "wl.wavedec" if ndim == 1 else "wl.wavedec2")
    if len(c.axes) != ndim or len(c.shape) > 2 * ndim - 1:
        raise ValueError(f"{c} is not of one {'signal' if ndim == 1 else 'picture'}. {cure}")
    if any(np.iscomplexobj(array) for array in c.arrays):
        raise TypeError("the coefficients are complex. Draw c.map(np.real) or c.map(abs).")


def _rows(c: Coefficients, ax: Axes | None, what: str) -> Axes:
    """Axes with a labelled row for each level, the approximation on top."""
    _require(c, 1, "Transform one row of it, or draw an image's with wl.plot.mosaic.")
    axes = one_axes(ax, (8, min(1.6 + 0.55 * c.level, 7.5)))
    labels = [_label("d" if k else "a", k or c.level, *c.band(k)) for k in _levels(c)]
    rows = -np.arange(len(labels))
    span = c.sampling.times([-0.5, c.shape[0] - 0.5])
    axes.plot(np.tile([*span, np.nan], len(rows)), np.repeat(rows, 3), color=FAINT, lw=0.6)
    ticks(axes.yaxis, rows, labels)
    axes.set(title=f"{c.wavelet.name}: {what}", xlabel=c.sampling.time_label, xmargin=0.005)
    axes.set_ylabel(literal(f"level, band ({c.sampling.frequency_unit})"))
    axes.set_ylim(-c.level - 0.55, 0.55)
    return axes


def _label(letter: str, level: int, low: float, high: float) -> str:
    return f"{letter}{level}: {low:.3g}–{high:.3g}"


def steady_rows(axes: Axes, fs: float, deepest: int) -> None:
    """Give a picture of rows one frame for all levels, so that an explorer can keep its pixels."""
    (bottom, top), places = axes.get_ylim(), axes.yaxis.get_majorticklocs()
    beside = axes.get_yaxis_transform()
    labels = axes.yaxis.get_major_formatter().format_ticks([*places])
    for place, label in zip(places, labels, strict=True):
        axes.text(-0.01, place, label, transform=beside, ha="right", va="center")
    for line in axes.lines:
        line.set_ydata((np.asarray(line.get_ydata()) - bottom) / (top - bottom))
    for text in axes.texts:
        text.set_y((text.get_position()[1] - bottom) / (top - bottom))
    # One blank label keeps room for the widest, whose punctuation is narrower than its digits.
    widest = max(len(_label("d", k, fs / 2 ** (k + 1), fs / 2**k)) for k in range(1, deepest + 1))
    ticks(axes.yaxis, [0], ["\N{FIGURE SPACE}" * (widest - 2)])
    axes.set_ylim(0, 1)


def _scaled(axes: Axes, rows: list[Array], rescale: bool, size: float = 0) -> list[Array]:
    """Fit each row between −1/2 and 1/2, and write its true size beside it."""
    peaks = np.array([abs(row).max() for row in rows], float)
    # Rounding error is no detail, and must not be magnified into one.
    noise = 1000 * np.finfo(rows[0].dtype).eps * max(peaks.max(), size)
    peaks[peaks <= noise] = 0
    beside = axes.get_yaxis_transform()
    for row, peak in enumerate(peaks):
        text = f"{float(f'{peak:.3g}'):<7g}"  # three digits, but 2970 and not 2.97e+03
        axes.text(1.01, -row, text, transform=beside, va="center", family="monospace")
    if not switch(rescale, "rescale"):
        peaks[1:] = peaks[1:].max()
    return [row * (0.47 / peak if peak else 0) for row, peak in zip(rows, peaks, strict=True)]


def mosaic(result: Coefficients, *, ax: Axes | None = None) -> Axes:
    """Draw the coefficients of an image as `to_array` lays them out.

    The approximation is grey. The details are red or blue by their sign, and the largest 2% of
    them saturate. The channels of a colour picture are averaged.

    Examples
    --------
    >>> ax = wl.plot.mosaic(wl.wavedec2(wl.data.camera(), "db2", "periodization", level=3))
    """
    _require(result, 2, "Use wl.wavedec2 on one image, or wl.plot.coefficients for a signal.")
    shape, places = result._layout
    if len(shape) > len(result.shape):
        raise ValueError("stationary arrays each fill the picture. Draw one with wl.plot.image.")
    packed = result.to_array().mean(tuple(set(range(len(shape))) - set(result.axes)))
    boxes = [tuple(place[axis] for axis in sorted(result.axes)) for place in places]
    top = packed[boxes[0]].copy()
    packed[boxes[0]] = 0
    sizes = abs(packed.ravel()[:: 1 + 2 * (packed.size // 2**17)])
    noise = 1000 * np.finfo(packed.dtype).eps * abs(top).max()
    reach = max(np.quantile(sizes, 0.98), sizes.max() / 50, noise) or 1
    axes = image(packed, signed=True, vmin=-reach, vmax=reach, ax=ax)
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    image(top, ax=axes, interpolation="nearest")
    sides = [[x.start, x.stop, edge, edge] for y, x in boxes for edge in (y.start, y.stop)]
    sides += [[edge, edge, y.start, y.stop] for y, x in boxes for edge in (x.start, x.stop)]
    axes.plot(*broken(np.subtract(sides, 0.5)), color=SIGNAL, lw=0.6, clip_on=False, snap=True)
    title = f"{result.wavelet.name}, level {result.level}: full colour at ±{reach:.3g}"
    axes.set(title=title, **limits)
    return axes
