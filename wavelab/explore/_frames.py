"""Explorers for generalized Haar frames and for periods."""

import textwrap
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit
from wavelab.analysis.frames._frame import HaarFrame
from wavelab.analysis.frames._period import cycles_of, find_period
from wavelab.data._signal import literal
from wavelab.explore._menus import hold
from wavelab.explore.engine._controls import sliders
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot._curves import curve
from wavelab.plot._frames import symbol
from wavelab.plot._parts import raster, ticks
from wavelab.plot._style import MARK, SIGNED

_ROWS = 128  # with more cycles than this, neighbours are averaged


def haar_frame(psi: Any = (1, -1, 0, 0, 0), s: float = 3, *, alt: str | None = None) -> Explorer:
    """Shape a one-dimensional ψ and choose s, and see the symbol, the bounds and the verdict.

    Examples
    --------
    >>> explorer = wl.explore.haar_frame([1, -2, 1, 0])
    >>> explorer.set(psi=(1, 1, 1, 0), s=4)
    """
    opening = HaarFrame(psi, s)
    if opening.psi.ndim > 1 or len(opening.psi) > 12:
        raise ValueError("sliders hold a row of at most 12 values. Use wl.plot.haar_frame.")
    whole = not np.any(opening.psi % 1)
    values, reach = opening.psi.astype(int if whole else float), np.abs(opening.psi).max()
    limit = max(6, int(reach)) if whole else int(np.ceil(reach))

    def draw(ax: Any, s: float = opening.s, psi: Any = ()) -> None:
        verdict = "ψ is zero everywhere: move a slider."
        if any(psi):
            frame = HaarFrame(psi, s)
            hold(ax, symbol(frame, ax=ax).get_ylim()[1], signed=False, width=4)
            ticks(ax.xaxis, [-0.5, 0, 0.5])
            verdict = "{}\nA = {}     B = {}".format(
                textwrap.fill(frame.reason, 90), *frame.extremes
            )
        ax.set_title(verdict + "\n" * (2 - verdict.count("\n")), fontsize=11)

    return Explorer(
        draw,
        s=sorted({*np.arange(2, 6.1, 0.25).tolist(), opening.s}),
        psi=sliders(values.tolist(), -limit, limit, 1 if whole else 0.05, label="ψ[{}]"),
        size=(8, 3.8),
        alt=alt or "The symbol of a generalized Haar system, with its bounds and the verdict.",
    )


def period(x: Any, *, fs: float | None = None, alt: str | None = None) -> Explorer:
    """Cut a signal into cycles of a trial period and stack them. It opens at the period found.

    Examples
    --------
    >>> wl.explore.period(wl.data.sunspots()).values
    {'period': 11.0}
    """
    values, found = admit(x, ndim=1, real=True).astype(float), find_period(x, fs=fs)
    opening = float(round(found.period or found.candidates[found.scores.argmax()], 3))
    longest = min(len(values) / 3, 2.2 * opening + 10)
    wholes = np.unique(np.linspace(2, int(longest), 400).round())
    # One step slants the stripes by an eighth of a cycle over the whole signal.
    near = (opening + np.arange(-8, 9) * opening**2 / (8 * len(values))).round(3)
    trials = {*wholes.tolist(), *near[(near >= 2) & (near <= longest)].tolist(), opening}
    # A long record is shown by its first cycles: more would not fit in the picture.
    values = values[: max(2**15, int(8 * longest))]
    reach, sampling = 2.5 * _rows(cycles_of(values, opening)).std() or 1, found.sampling

    def draw(ax: Any, period: float = opening) -> None:
        cycles = cycles_of(values, period)
        extent = (0, 1, *sampling.times([len(cycles) * period, 0]))
        raster(ax[0], _rows(cycles), extent, cmap=SIGNED, vmin=-reach, vmax=reach)
        time = f" ({sampling.duration(period)})" * bool(sampling.time_unit)
        ax[0].set(title=literal(f"Cycles of {period:g} samples{time}"), xlabel="phase")
        ax[0].set(ylabel=sampling.time_label, ylim=sampling.times([len(values), 0]))
        phase = (np.arange(cycles.shape[1]) + 0.5) / cycles.shape[1]
        curve(ax[1], phase, cycles.mean(0), color=MARK)
        ax[1].set(title="Their mean", xlabel="phase", ylabel=sampling.value_label)
        ax[1].set(xlim=(0, 1), ylim=(-reach, reach))

    return Explorer(
        draw,
        period=sorted(trials),
        labels={"period": "period (samples)"},
        panels=(1, 2),
        size=(8, 3.4),
        alt=alt or "A signal cut into cycles and stacked: at its period they form upright stripes.",
    )


def _rows(cycles: Array) -> Array:
    firsts = np.linspace(0, len(cycles), min(len(cycles), _ROWS) + 1).astype(int)
    return np.add.reduceat(cycles, firsts[:-1]) / np.diff(firsts)[:, None]
