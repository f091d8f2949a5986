"""The picture of each task. `names` are those that its lines left, and `memo` keeps what is slow.

The panels are "whole", where the box is dragged, "analysis", "result", and for some tasks "side".
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import wavelab as wl
from wavelab._inputs import Array
from wavelab.data._signal import Signal, sampling_of
from wavelab.explore._menus import span
from wavelab.explore._workbench._view import View, is_sound, untimed, whole
from wavelab.plot._curves import broken, curve
from wavelab.plot._parts import log_ticks, ticks
from wavelab.plot._plane import paint_plane, veil
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT, MAGNITUDE, MARK, SIGNAL
from wavelab.transforms.continuous._overview import overview
from wavelab.transforms.continuous._scales import NEARLY_NYQUIST

Panels = dict[str, Axes]
Names = Callable[[], dict[str, Any]]
Memo = Callable[[str, Any, Callable[[], Any]], Any]  # a name, what it depends on, how to make it

TALLEST = 100  # threshold, in units of σ
ROWS, COLUMNS = 96, 360  # of a scalogram


def unit_of_thresholds(x: Signal) -> float:
    """The noise level to four digits, or a hundredth of the range of a record that has none."""
    return float(f"{wl.noise_level(x) or span(x) / 100:.4g}")


def frequency_range(x: Signal, count: int) -> tuple[float, float]:
    """From two cycles in so many samples, or the lowest sound, to the Nyquist frequency."""
    return max(2 * x.fs / count, 20 * is_sound(x)), x.fs / 2


def rounded_band(x: Signal, band: tuple[float, ...]) -> tuple[float, float]:
    """A band in few digits, and wide enough to hold something."""
    lowest, highest = frequency_range(x, len(x))
    low = float(f"{np.clip(band[0], lowest, highest / 1.2):.3g}")
    return low, min(float(f"{max(band[1], 1.1 * low):.3g}"), highest)


def in_band(x: Signal, band: tuple[float, ...], memo: Memo) -> Signal:
    """What the band's rows give back, found without them: those cosines of the mirrored record."""
    from scipy import fft

    def make() -> Signal:
        low, high = np.array(rounded_band(x, band)) * 2 * len(x) / x.fs
        # A band that nearly reaches the Nyquist frequency goes all the way, as in `icwt`.
        high, k = np.inf if high >= 2 * len(x) * NEARLY_NYQUIST else high, np.arange(len(x))
        spectrum = memo("cosines", (), lambda: fft.dct(x.values))
        return x.with_values(fft.idct(spectrum * ((k >= low - 1e-6) & (k <= high + 1e-6))))

    return memo("band", band, make)


def _record(axes: Panels, view: View) -> None:
    whole(view.x).show(axes["whole"], None, "All that is analysed: drag a box to look closer")
    if view.x.ndim > 1:
        axes["whole"].set(title="All that is analysed: drag a box", xlabel="column", ylabel="row")


def _rows(ax: Axes, view: View, rows: list[tuple[Array, Array]], colours: list[Any]) -> list[float]:
    """Curves one below the other, each filling its row. Returns the value that half a row holds."""
    reaches = []
    for row, ((times, values), colour) in enumerate(zip(rows, colours, strict=True)):
        first, last = np.searchsorted(times, view.times)
        cut = slice(max(first - 1, 0), last + 1)
        part = values[cut]
        reaches.append(float(np.abs(part).max()) or 1)
        curve(ax, times[cut], row - 0.45 * part / reaches[-1], color=colour, lw=0.9)
    untimed(ax).set(xlim=view.times, ylim=(len(rows) - 0.5, -0.5))
    return reaches


def levels(axes: Panels, view: View, names: Names, memo: Memo, kept: Any, **settings: Any) -> None:
    x, c, result = view.x, names()["c"], names()["result"]
    numbers = [0, *range(c.level, 0, -1)]
    labels = [f"d{j}" if j else f"a{c.level}" for j in numbers]
    colours = [FAINT if j not in kept else DETAIL if j else APPROXIMATION for j in numbers]
    chosen = [label for j, label in zip(numbers, labels, strict=True) if j in kept]
    title = f"Result: {' + '.join(chosen) if len(chosen) < 7 else f'{len(chosen)} levels'}"
    title = title if chosen else "Result: nothing. Click a bar to keep its level"
    _record(axes, view)
    if x.ndim == 1:
        parts = memo("components", settings, c.components)
        slow = parts[0] - (parts[0][view.cuts].max() + parts[0][view.cuts].min()) / 2
        times = memo("times", (), lambda: x.times)
        _rows(axes["analysis"], view, [(times, part) for part in (slow, *parts[1:])], colours)
        ticks(axes["analysis"].yaxis, range(len(labels)), labels)
        axes["analysis"].set_title("The levels, each scaled to fill its row")
    else:
        view.show(axes["analysis"], None, "Before")
    if 0 in kept:
        view.show(axes["result"], result, title, APPROXIMATION)
    else:
        view.swings(axes["result"], view.of(result), title, DETAIL, 0)
    shares, side = memo("energy", settings, lambda: _energy(c, min(x.ndim, 2))), axes["side"]
    side.barh(range(len(shares)), shares, 0.7, color=colours)
    for row, share in enumerate(shares):
        side.text(
            share + 4, row, f"{share:.1f}%" if share < 10 else f"{share:.0f}%", va="center", size=9
        )
    side.set(
        title="Energy (click to keep)" if x.ndim > 1 else "Energy",
        xlim=(0, 150),
        ylim=(len(shares) - 0.5, -0.5),
    )
    ticks(side.xaxis, [])
    ticks(side.yaxis, range(len(labels)), labels)


def _energy(c: Any, ndim: int) -> Array:
    """Each level's share of the energy about the mean, in per cent."""
    peak = max(float(np.abs(array).max()) for array in c.arrays) or 1
    mean = c.approximation.mean(axis=tuple(range(ndim)))
    energies = [np.mean(((c.approximation - mean) / peak) ** 2) / 2 ** (ndim * c.level)]
    for j in range(c.level, 0, -1):
        bands = c.detail(j) if ndim > 1 else [c.detail(j)]
        energies.append(sum(np.mean((band / peak) ** 2) for band in bands) / 2 ** (ndim * j))
    return 100 * np.array(energies) / max(sum(energies), 1e-24)


def thresholds(
    axes: Panels, view: View, names: Names, memo: Memo, cuts: Any, **settings: Any
) -> None:
    x, c, sigma, side = view.x, names()["c"], names()["sigma"], axes["side"]
    numbers = range(c.level, 0, -1)
    _record(axes, view)
    if x.ndim == 1:
        ax = axes["analysis"]
        reaches = _rows(ax, view, [(c.times(j), c.detail(j)) for j in numbers], [DETAIL] * c.level)
        offsets = np.minimum(0.45 * sigma * cuts[::-1] / reaches, 0.48)
        lines = [row + sign * offset for row, offset in enumerate(offsets) for sign in (-1, 1)]
        ax.plot(*broken([[*view.times, y, y] for y in lines]), color=SIGNAL, lw=0.7, ls="--")
        ticks(ax.yaxis, range(c.level), [f"d{j}" for j in numbers])
        ax.set_title("The coefficients. Those between the dashes go")
    else:
        view.show(axes["analysis"], None, "Before")
    view.show(axes["result"], names()["result"], "Result", APPROXIMATION)

    def sizes() -> Array:
        return np.array([np.quantile(np.abs(c.detail(j)), [0.68, 0.99]) for j in numbers]) / sigma

    typical, large = memo("sizes", settings | {"shrink": ""}, sizes).T
    side.bar(numbers, large, 0.7, color=FAINT)
    side.bar(numbers, typical, 0.7, color=DETAIL)
    side.set_yscale("asinh", linear_width=2)
    side.set(
        title="Threshold / σ",
        xlabel="level\n(orange: 68% of its\nsizes; grey: 99%)",
        ylim=(-0.3, 1.2 * TALLEST),
    )
    ticks(side.yaxis, [0, 1, 3, 10, 30, 100])
    side.minorticks_off()
    side.set(xlim=(0.4, c.level + 0.6), xticks=numbers)


def _plane(ax: Axes, view: View, values: Array, frequencies: Array, w: Any) -> str:
    """A scalogram of the view, under the cone of the whole record. Returns its scale in words."""
    (cut,), top = view.cuts, values.max() or 1
    sampling = sampling_of(view.x[cut.start : cut.start + 2])
    style = {"cmap": MAGNITUDE, "vmin": 0, "vmax": top}
    paint_plane(ax, values, frequencies, sampling, cut.stop - cut.start, style)
    veil(ax, w, sampling, (-cut.start, len(view.x) - cut.start))
    return f"yellow is an amplitude of {top:.3g}"


def scalogram(axes: Panels, view: View, names: Names, memo: Memo, band: Any, bell: str) -> None:
    x, w = view.x, wl.continuous_wavelet(bell)

    def paint(panel: str, view: View) -> str:
        (cut,), (low, high) = view.cuts, view.box[2:]
        lowest, highest = frequency_range(x, cut.stop - cut.start)
        if low < high:
            high = float(np.clip(high, 2 * lowest, highest))
            lowest, highest = min(max(low, lowest), high / 1.2), high
        f = np.geomspace(lowest, highest, ROWS)
        key = bell, cut, lowest, highest
        is_whole = cut.stop - cut.start == len(x) and not low < high
        make = partial(overview, x.values, w, f / x.fs, cut, COLUMNS)
        values = memo("whole" if is_whole else panel, key, make)
        return _plane(axes[panel], view, values, f, w)

    paint("whole", whole(x))
    axes["whole"].set(title="All that is analysed: drag a box to look closer", xlabel="")
    axes["analysis"].set_title(f"On view: {paint('analysis', view)}. Drag out the band to keep")
    untimed(axes["analysis"])
    low, high = rounded_band(x, band)
    title = f"Result: {low:g} to {high:g} {sampling_of(x).frequency_unit}"
    view.swings(axes["result"], view.of(in_band(x, band, memo)), title, DETAIL, span(x) / 50)


def packets(axes: Panels, view: View, names: Names, memo: Memo, keep: float, **_: Any) -> None:
    basis = names()["basis"]
    _record(axes, view)
    title = f"Best basis: {len(basis.nodes)} nodes. Yellow is strongest, purple 40 dB below"
    ax = wl.plot.tiling(basis, colorbar=False, ax=axes["analysis"])
    untimed(ax).set(title=title, xlim=view.times)
    title = f"Result: from its largest {100 * keep:g}% of coefficients"
    view.show(axes["result"], names()["result"], title, MARK)


def _change(axes: Panels, view: View, result: Signal, title: str, least: float) -> None:
    before = view.of(view.x)
    taken, lost = before.with_values(before - view.of(result)), axes.get("side", axes["analysis"])
    _record(axes, view)
    view.swings(lost, taken, "What was taken out", DETAIL, least)
    view.show(axes["result"], result, title, APPROXIMATION)
    if view.x.ndim > 1:
        view.show(axes["analysis"], None, "Before")
    else:
        untimed(lost)


def denoised(axes: Panels, view: View, names: Names, memo: Memo, factor: float, **_: Any) -> None:
    sigma = names()["sigma"]
    _change(axes, view, names()["result"], f"Denoised for σ = {sigma:.3g}", 4 * sigma / factor)


def compressed(axes: Panels, view: View, names: Names, memo: Memo, **_: Any) -> None:
    small = names()["small"]
    title = f"From {small.terms:,} terms: error {small.error:.1%}"
    _change(axes, view, names()["result"], title, memo("span", (), lambda: span(view.x)) / 8)


def period(axes: Panels, view: View, names: Names, memo: Memo, **_: Any) -> None:
    x, scores = view.x, axes["analysis"]
    whole(x).show(axes["whole"], None, "All that is analysed: drag a box to extract a part")
    wl.plot.period(found := names()["found"], ax=[scores, axes["result"]])
    if found.period:
        scores.set_title(f"{scores.get_title()}: the steadiest rhythm, however faint")
    scores.set_xlim(1.9 / x.fs, len(x) / 2.9 / x.fs)  # all that `longest` can reach
    log_ticks(scores.xaxis, np.log10(len(x) / 6))
    scores.locator_params("y", nbins=3)
    axes["result"].locator_params(nbins=4)
