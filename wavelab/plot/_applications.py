"""Pictures of compression, of compressed operators and of Burgers' equation."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import switch, whole
from wavelab.analysis.operators._burgers import BurgersSolution
from wavelab.analysis.operators._compressed import CompressedOperator
from wavelab.analysis.shrinkage._compress import Compression
from wavelab.plot._curves import curve
from wavelab.plot._parts import (
    colour_bar,
    one_axes,
    raster,
    require,
    several_axes,
    ticks,
)
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT, MAGNITUDE

_CELLS = 256  # a matrix is drawn with at most this many cells a side


def decay(result: Compression, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw the relative error of the best M terms against M, with a dot at the terms kept.

    Both axes are logarithmic, so the law M^(−β) is a line. `style` goes to ``Axes.plot``.

    Examples
    --------
    >>> wl.plot.decay(wl.compress(wl.data.ecg())).get_xlabel()
    'terms kept, M'
    """
    require(result, Compression, "wl.compress")
    errors = result.errors
    errors = errors / (errors[0] or 1)
    spread = np.geomspace(1, len(result.sizes), 300).round().astype(int)
    counts = np.union1d(spread, max(result.terms, 1))
    dot = [int(np.searchsorted(counts, result.terms))]
    axes = one_axes(ax)
    floor = float(np.finfo(result.sizes.dtype).eps)
    axes.loglog(counts, errors[counts].clip(floor), marker="o", markevery=dot, **style)
    axes.set(title="The error of the best M terms", xlabel="terms kept, M", ylabel="relative error")
    return axes


def operator(result: CompressedOperator, *, colorbar: bool = True, ax: Axes | None = None) -> Axes:
    """Draw the entries of a compressed operator by their size, and those dropped in white.

    Coarse levels are at the top left. Where a cell covers several entries, it shows the largest.

    Examples
    --------
    >>> ax = wl.plot.operator(wl.compress_operator(lambda x, y: 1 / (x - y), n=256))
    """
    require(result, CompressedOperator, "wl.compress_operator")
    entries, n = result.matrix.tocoo(), result.matrix.shape[0]
    width = -(-n // _CELLS)
    cells = np.zeros([-(-n // width)] * 2)
    np.maximum.at(
        cells, (entries.row // width, entries.col // width), np.abs(entries.data, dtype=float)
    )
    powers = np.ma.log10(cells / (cells.max() or 1))
    axes = one_axes(ax, (6, 5))
    shown = raster(axes, powers, (0, n, n, 0), cmap=MAGNITUDE, vmin=-8, vmax=0, aspect="equal")
    title = f"{result.form.capitalize()} form: {result.entries_per_row:.0f} entries a row"
    axes.set(title=title, xlabel="input coefficient", ylabel="output coefficient")
    axes.spines[:].set_visible(True)
    if switch(colorbar, "colorbar"):
        colour_bar(axes, shown, "log₁₀ (size / largest)", 0.04)
    return axes


def burgers(result: BurgersSolution, *, step: int = -1, ax: Any = None) -> Any:
    """Draw the solution after one step, by default the last, above its active wavelets.

    `ax` is a pair of axes.

    Examples
    --------
    >>> start = np.sin(2 * np.pi * np.arange(64) / 64)
    >>> top, bottom = wl.plot.burgers(wl.burgers(start, viscosity=0.05, duration=0.2, steps=10))
    """
    require(result, BurgersSolution, "wl.burgers")
    step = whole(step, "step", -len(result.times), len(result.times) - 1)
    axes, (top, bottom) = several_axes(ax, (2, 1), sharex=True)
    curve(top, result.grid, result.values[0], color=FAINT)
    curve(top, result.grid, result.values[step], color=APPROXIMATION)
    top.set(title=f"The solution at t = {result.times[step]:.3f}", ylabel="u", xlim=(0, 1))
    shown, deepest = result.active[step] & (result.levels > 0), result.levels.max()
    bottom.plot(result.places[shown], result.levels[shown], "|", color=DETAIL, ms=7, mew=1.2)
    bottom.set(title=f"{result.active[step].sum()} of {len(result.grid)} wavelets are active")
    bottom.set(xlabel="x", ylabel="level (1 is finest)", xlim=(0, 1), ylim=(deepest + 0.6, 0.4))
    ticks(bottom.yaxis, range(1, deepest + 1, 2))
    return axes
