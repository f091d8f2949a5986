"""Pictures of the generalized Haar transform, of its frames, and of the periods it finds."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import Array, switch
from wavelab.analysis.frames._frame import HaarFrame
from wavelab.analysis.frames._period import Periodicity
from wavelab.data._signal import literal
from wavelab.plot._curves import COLUMNS, curve, envelope, strongest
from wavelab.plot._parts import (
    colour_bar,
    log_ticks,
    one_axes,
    outline,
    raster,
    require,
    several_axes,
    stamp,
    ticks,
)
from wavelab.plot._signals import stems
from wavelab.plot._style import FAINT, MAGNITUDE, MARK, SIGNAL, SIGNED
from wavelab.transforms.haar._generalized import HaarTransform

_GAMMA = "γ (cycles per sample)"


def haar_transform(result: HaarTransform, *, colorbar: bool = True, ax: Axes | None = None) -> Axes:
    """Draw W over time and scale, each coefficient at the centre of its wavelet.

    Complex coefficients are shown by their real part.

    Examples
    --------
    >>> ax = wl.plot.haar_transform(wl.HaarFrame([1, -1], s=0).analyze(wl.data.sunspots()))
    """
    require(result, HaarTransform, "HaarFrame.analyze")
    if result.psi.ndim > 1:
        raise ValueError("this picture is for signals. Try wl.plot.image(result.coefficients[0]).")
    count = result.coefficients.shape[1] + result.first[0]
    order = np.argsort(result.scales)
    scales = result.scales[order]
    centres = (scales * len(result.psi) - 1) // 2 + result.first[0]
    timed = map(np.roll, (result.coefficients[i].real for i in order), centres)
    rows = np.vstack([strongest(row[None, :count], COLUMNS) for row in timed])
    axes, reach = one_axes(ax), np.abs(rows).max() or 1
    extent = (*result.sampling.times([-0.5, count - 0.5]), 0.5, len(rows) + 0.5)
    shown = raster(axes, rows, extent, cmap=SIGNED, vmin=-reach, vmax=reach, origin="lower")
    if not np.array_equal(scales, np.arange(1, len(scales) + 1)):
        named = np.arange(0, len(scales), -(-len(scales) // 8))
        ticks(axes.yaxis, named + 1, scales[named])
    axes.set(xlabel=result.sampling.time_label, ylabel="scale m (samples)")
    axes.set_title(f"Generalized Haar transform, s = {result.s:g}")
    if switch(colorbar, "colorbar"):
        colour_bar(axes, shown, "W")
    return axes


def symbol(frame: HaarFrame, *, colorbar: bool = True, ax: Axes | None = None) -> Axes:
    """Draw the symbol Ψˢ in one or two dimensions, and mark where it reaches A (▼) and B (▲).

    `colorbar` is for two dimensions.

    Examples
    --------
    >>> wl.plot.symbol(wl.HaarFrame([1], s=4)).get_title()
    'Ψˢ: A = 1.015, B = 1.645'
    """
    require(frame, HaarFrame, "wl.HaarFrame")
    if frame.psi.ndim > 2:
        raise ValueError("psi has more than two dimensions. Draw a slice of frame.symbol(gamma).")
    axes = one_axes(ax, (5, 4) if frame.psi.ndim == 2 else None)
    low, high = frame.bounds
    marks: Any = {"color": MARK, "mec": "white", "ms": 10, "clip_on": False, "zorder": 3}
    if frame.psi.ndim == 1:
        half = np.r_[0, np.geomspace(1e-6, 2e-3, 8), np.linspace(0.003, 0.5, 300)]
        values = frame.symbol(half)
        top = _top(high, values)
        values = np.minimum(values, 9 * top)  # so that a pole leaves the picture
        axes.plot(np.r_[-half[::-1], half], np.r_[values[::-1], values], color=SIGNAL)
        for extreme, marker in zip(frame.extremes, "v^", strict=True):
            if np.isfinite(extreme.value):
                axes.axhline(extreme.value, color=MARK, lw=1, ls="--")
                axes.plot(extreme.gamma, [extreme.value], marker, **marks)
        axes.set(xlabel=_GAMMA, ylabel="Ψˢ(γ)", xlim=(-0.5, 0.5), ylim=(0, top))
    else:
        gamma = np.linspace(-0.5, 0.5, 73)
        values = frame.symbol(np.stack(np.meshgrid(gamma, gamma[36:]), -1))
        values = np.vstack([values[:0:-1, ::-1], values])  # Ψˢ is even
        top, edge = _top(high, values) / 1.15, 0.5 + 1 / 144
        box: Any = {"extent": (-edge, edge, -edge, edge), "origin": "lower"}
        shown = axes.imshow(np.minimum(values, top), MAGNITUDE, vmin=0, vmax=top, **box)
        if switch(colorbar, "colorbar"):
            colour_bar(axes, shown, "", 0.06)
        for extreme, marker in zip(frame.extremes, "v^", strict=True):
            axes.plot(*extreme.gamma, marker, **marks)
        axes.set(xlabel="γ₁", ylabel="γ₂", xticks=[-0.5, 0, 0.5], yticks=[-0.5, 0, 0.5])
    axes.set_title(f"Ψˢ: A = {low:.4g}, B = {high:.4g}".replace("inf", "∞"))
    return axes


def _top(bound: float, values: Array) -> float:
    """A height that shows a bounded symbol whole, and most of an unbounded one."""
    finite = values[np.isfinite(values)]
    if np.isinf(bound):
        bound = 2 * np.quantile(finite, 0.75) if finite.size else 1
    return 1.15 * bound or 1.0


def haar_frame(frame: HaarFrame, *, ax: Any = None) -> Any:
    """Draw ψ, its filter bank at scales 1 to 4, and its symbol, as Pfander's figures do.

    `ax` holds three Axes. For a two-dimensional ψ it holds two, and the bank is left out.

    Examples
    --------
    >>> vector, bank, total = wl.plot.haar_frame(wl.HaarFrame([1, -2, 1]))
    """
    require(frame, HaarFrame, "wl.HaarFrame")
    psi = frame.psi
    count = 3 if psi.ndim == 1 else 2
    given, axes = several_axes(ax, (1, count), (8, 2.7 if count == 3 else 3.3))
    symbol(frame, ax=axes[-1])
    if psi.ndim == 1:
        stems(psi, ax=axes[0]).set(xlabel="k", ylabel="ψ[k]", xlim=(-1, len(psi)))
        gamma = np.linspace(0, 0.5, 201)
        for m, spectrum in enumerate(frame.filter_bank(gamma, 4), start=1):
            axes[1].plot(gamma, np.abs(spectrum), lw=1.2, label=str(m))
        axes[1].set(title="Filter bank", xlabel=_GAMMA, ylabel="gain", xlim=(0, 0.5))
        axes[2].set_xticks([-0.5, 0, 0.5])
        axes[1].set_ylim(0, 1.3 * axes[1].get_ylim()[1])
        tight: Any = {"columnspacing": 0.6, "handlelength": 0.8, "handletextpad": 0.3}
        axes[1].legend(loc="upper center", ncols=4, frameon=False, borderpad=0, **tight)
    else:
        reach = 2.5 * np.abs(psi).max()  # pale enough to write on
        axes[0].imshow(psi.T, SIGNED, vmin=-reach, vmax=reach, origin="lower")
        for where in np.ndindex(psi.shape if max(psi.shape) <= 5 else (0,)):
            stamp(axes[0], where, [outline(f"{psi[where]:.2g}".replace("-", "−"))])
        axes[0].set(xlabel="k₁", ylabel="k₂")
        axes[0].locator_params("y", integer=True)
    axes[0].locator_params("x", integer=True)
    axes[0].set_title(f"ψ, with s = {frame.s:g}")
    return given


def period(result: Periodicity, *, ax: Any = None) -> Any:
    """Draw the score of every candidate period, and beside it the shape that repeats.

    Given a single Axes, it draws the scores alone.

    Examples
    --------
    >>> scores, shape = wl.plot.period(wl.find_period(wl.data.sunspots()))
    """
    require(result, Periodicity, "wl.find_period")
    axes, (left, *right) = several_axes(ax, (1, 2), (8, 3), fewest=1, width_ratios=(2, 1))
    sampling = result.sampling
    unit = sampling.time_label.removeprefix("time")
    times, scores = envelope(result.candidates / sampling.fs, result.scores)
    left.plot(times, scores, color=SIGNAL, lw=0.9)
    left.axhline(result.threshold, color=FAINT, ls="--", zorder=0)
    top = 1.25 * max(scores.max(), result.threshold)
    if result.duration is not None:
        left.plot(result.duration, 0.86 * top, "v", color=MARK, ms=9, clip_on=False)
    left.set(xscale="log", xlabel=f"period{unit}", ylabel="score", ylim=(0, top), xmargin=0.01)
    log_ticks(left.xaxis, np.log10(times[-1] / times[0]))
    left.set_title(literal(str(result)[0].upper() + str(result)[1:]))
    for panel in right:
        if result.cycle is not None:
            times = np.arange(len(result.cycle)) / sampling.fs
            curve(panel, times, result.cycle, color=MARK, marker="." * (len(times) <= 40))
        title = "Nothing repeats" if result.cycle is None else "The mean cycle"
        panel.set(title=title, xlabel=sampling.time_label, ylabel=sampling.value_label)
    return axes
