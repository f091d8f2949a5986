"""Pictures of Haar sweeps: the array at each stage, and the expansion in φ and ψ."""

from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba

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


def _written(value: float | Fraction) -> str:
    return (str(value) if isinstance(value, Fraction) else f"{value + 0.0:.4g}").replace("-", "−")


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
        words = [*map(outline, map(_written, stage), average.tolist())]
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

    Up to 16 samples, each term has its coefficient written above it.

    Examples
    --------
    >>> ax = wl.plot.expansion(wl.haar_sweeps([1, 5, 4, 6, 9, 5, 3, 7]))
    """
    count = _require_few(result, 256)
    samples = admit(result.stages[0], real=True)
    rows = [("φ", result.coefficients[:1], [1], APPROXIMATION)]
    for sweep in range(result.level, 0, -1):
        details = result.details(sweep)
        rows.append((f"+ ψ, width {Fraction(1, len(details))}", details, [1, -1], DETAIL))
    rows.append(("= samples", result.stages[0], [1], SIGNAL))
    axes = one_axes(ax, (8, 1.2 + 0.75 * len(rows)))
    gap = 0.45 * (np.abs(samples).max() or 1)
    floor, baselines = 0.0, []
    for _, coefficients, shape, colour in rows:
        terms = np.outer(coefficients.astype(float), shape)
        baseline = floor - gap - max(terms.max(), 0)
        floor = baseline + min(terms.min(), 0)
        baselines.append(baseline)
        # A little air between neighbours keeps two wavelets from reading as one bump.
        air = 0.04 / count
        across = np.repeat(np.linspace(air, 1 / len(terms) - air, len(shape) + 1), 2)
        starts = np.arange(len(terms)) / len(terms)
        outlines = [
            np.c_[start + across, baseline + np.pad(np.repeat(term, 2), 1)]
            for start, term in zip(starts, terms, strict=True)
        ]
        axes.add_collection(PolyCollection(outlines, fc=to_rgba(colour, 0.25), ec=colour, lw=1.5))
        if count <= 16:
            tops = baseline + terms.max(axis=1).clip(0) + 0.4 * gap
            words = [outline(_written(value)) for value in coefficients]
            stamp(axes, np.c_[starts + 0.5 / len(terms), tops], words)
    ticks(axes.yaxis, baselines, [name for name, *_ in rows])
    axes.set(xlim=(0, 1), ylim=(floor - gap, 0), xlabel="t")
    axes.set_title(f"One step and {count - 1} wavelets add up to the samples")
    return axes
