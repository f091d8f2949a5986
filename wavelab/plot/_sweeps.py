"""Pictures of Haar sweeps: the array at each stage, and the expansion in φ and ψ."""

from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon

from wavelab._inputs import admit, whole
from wavelab.plot._parts import (
    one_axes,
    outline,
    require,
    stamp,
    ticks,
)
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT, SIGNAL
from wavelab.transforms.haar._sweeps import HaarSweeps


def _require_few(sweeps: HaarSweeps, most: int) -> int:
    require(sweeps, HaarSweeps, "wl.haar_sweeps")
    count = len(sweeps.coefficients)
    if count > most:
        raise ValueError(
            f"this picture has room for {most} samples, not {count}. Sweep x[:{most}] instead."
        )
    return count


def stages(result: HaarSweeps, *, upto: int | None = None, ax: Axes | None = None) -> Axes:
    """Write out the array after each sweep, or the first `upto`, with averages and details shaded.

    Examples
    --------
    >>> ax = wl.plot.stages(wl.haar_sweeps([1, 5, 4, 6, 9, 5, 3, 7], "in-place"))
    """
    count, rows = _require_few(result, 16), result.level + 1
    upto = rows - 1 if upto is None else whole(upto, "upto", 0, rows - 1)
    axes = one_axes(ax, (8, 0.8 + 0.5 * rows))
    place = np.arange(count)
    shades = np.tile(to_rgba(FAINT, 0.12), (rows, count, 1))
    for sweep, stage in enumerate(result.stages[: upto + 1]):
        average = place < count >> sweep if result.layout == "ordered" else place % 2**sweep == 0
        shades[sweep] = np.where(
            average[:, None], to_rgba(APPROXIMATION, 0.3), to_rgba(DETAIL, 0.3)
        )
        texts = (str(v) if isinstance(v, Fraction) else f"{v + 0.0:.4g}" for v in stage)
        words = [*map(outline, (text.replace("-", "−") for text in texts), average.tolist())]
        stamp(axes, [(k, sweep) for k in place], words)
    axes.pcolormesh(np.arange(count + 1) - 0.5, np.arange(rows + 1) - 0.5, shades, ec="white", lw=2)
    ticks(axes.yaxis, range(rows), ["samples", *(f"sweep {j}" for j in range(1, rows))])
    ticks(axes.xaxis, place)
    axes.set(ylim=(rows - 0.5, -0.5), xlabel="place in the array", frame_on=False)
    axes.set_title(f"{result.layout.capitalize()} layout")
    axes.tick_params(length=0)
    return axes


def expansion(result: HaarSweeps, *, ax: Axes | None = None) -> Axes:
    """Draw the terms of the expansion, one row for each width, above the samples that they sum to.

    Examples
    --------
    >>> ax = wl.plot.expansion(wl.haar_sweeps([1, 5, 4, 6, 9, 5, 3, 7]))
    """
    count = _require_few(result, 256)
    samples = admit(result.stages[0], real=True)
    rows = [("φ", np.full(1, float(result.coefficients[0])), APPROXIMATION)]
    for sweep in range(result.level, 0, -1):
        details = result.details(sweep).astype(float)
        width = Fraction(1, len(details))
        rows.append((f"+ ψ, width {width}", np.outer(details, [1, -1]).ravel(), DETAIL))
    rows.append(("= samples", samples, SIGNAL))
    axes = one_axes(ax, (8, 1.2 + 0.75 * len(rows)))
    gap = 0.25 * (np.abs(samples).max() or 1)
    floor, baselines = 0.0, []
    for _, values, colour in rows:
        baselines.append(floor - gap - max(values.max(), 0))
        floor = baselines[-1] + min(values.min(), 0)
        edges = np.linspace(0, 1, len(values) + 1)
        corners = np.c_[np.repeat(edges, 2), baselines[-1] + np.pad(np.repeat(values, 2), 1)]
        axes.add_artist(Polygon(corners, fc=to_rgba(colour, 0.25), ec=colour, lw=1.5))
    for sweep, baseline in zip(range(result.level, 0, -1), baselines[1:], strict=False):
        ends = np.linspace(0, 1, (count >> sweep) + 1)
        axes.plot(ends, np.full(len(ends), baseline), color=SIGNAL, lw=0.6, marker="|", ms=7)
    ticks(axes.yaxis, baselines, [name for name, _, _ in rows])
    axes.set(xlim=(0, 1), ylim=(floor - gap, 0), xlabel="t")
    axes.set_title(f"One step and {count - 1} wavelets add up to the samples")
    return axes
