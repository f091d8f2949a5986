"""Pictures of signals themselves: curves, steps, stems and photographs."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wavelab._inputs import Array, admit
from wavelab.data._signal import Signal, sampling_of, step_edges
from wavelab.plot._style import FAINT, SIGNAL, SIGNED, axes_or_new

__all__ = ["image", "signal", "stems", "steps"]

_COLUMNS = 1000  # more than a picture has pixels across


def envelope(times: Array, values: Array) -> tuple[Array, Array]:
    """Thin a long curve to the least and greatest point of each column, so that spikes stay."""
    width = len(values) // _COLUMNS
    if width < 3:
        return times, values
    columns = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    first = width * np.arange(len(columns))
    extremes = [first + columns.argmin(1), first + columns.argmax(1), [0, len(values) - 1]]
    keep = np.unique(np.concatenate(extremes))
    return times[keep], values[keep]


def signal(x: Any, *, fs: float | None = None, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a signal against time, in its own units. Gaps stay open, and spikes are kept.

    `style` goes to ``Axes.plot``.

    Examples
    --------
    >>> wl.plot.signal(wl.data.ecg()[:720]).get_ylabel()
    'ECG (mV)'
    """
    values, sampling = admit(x, ndim=1, real=True, finite=False), sampling_of(x, fs)
    axes: Axes = axes_or_new(ax)
    curve = envelope(sampling.times(np.arange(len(values))), values)
    axes.plot(*curve, **{"color": SIGNAL, "lw": 1.2, **_short(style)})
    axes.set(xlabel=sampling.time_label, ylabel=sampling.value_label, xmargin=0)
    return axes


def steps(x: Any, edges: Any = None, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw values as the steps of a staircase between `edges`.

    By default a `Signal` keeps its own times, and other values fill [0, 1].
    `style` goes to ``Axes.plot``.

    Examples
    --------
    >>> ax = wl.plot.steps([1, 5, 4, 6], color=wl.plot.APPROXIMATION)
    """
    values = admit(x, ndim=1, real=True)
    own_time = edges is None and isinstance(x, Signal)
    if edges is None:
        edges = step_edges(x)
    edges = admit(edges, name="edges", ndim=1, real=True)
    if len(edges) != len(values) + 1:
        raise ValueError(f"{len(values)} steps need {len(values) + 1} edges, not {len(edges)}.")
    axes: Axes = axes_or_new(ax)
    curve = envelope(np.repeat(edges, 2)[1:-1], np.repeat(values, 2))
    axes.plot(*curve, **{"color": SIGNAL, "lw": 1.8, **_short(style)})
    axes.set_xmargin(0)
    return _labelled(axes, x) if own_time else axes


def stems(x: Any, times: Any = None, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw samples or coefficients as stems at `times`, by default their own or 0, 1, 2, ...

    Up to 128 stems get a dot each. `style` goes to ``Axes.plot``.

    Examples
    --------
    >>> ax = wl.plot.stems([-2, -1, 2, -2], color=wl.plot.DETAIL)
    """
    values = admit(x, ndim=1, real=True)
    own_time = times is None and isinstance(x, Signal)
    if times is None:
        times = sampling_of(x).times(np.arange(len(values)))
    times = admit(times, name="times", ndim=1, real=True)
    if len(times) != len(values):
        raise ValueError(f"{len(values)} stems need as many times, not {len(times)}.")
    axes: Axes = axes_or_new(ax)
    times, values = envelope(times, values)
    # One broken line draws many times faster than Axes.stem.
    heights = np.column_stack([0 * values, values, np.nan * values]).ravel()
    dots = {"marker": "o", "ms": 4, "markevery": slice(1, None, 3)} if len(values) <= 128 else {}
    axes.axhline(0, color=FAINT, lw=0.8)
    axes.plot(np.repeat(times, 3), heights, **{"color": SIGNAL, "lw": 1.2, **dots, **_short(style)})
    return _labelled(axes, x) if own_time else axes


def image(x: Any, *, signed: bool = False, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a grey or colour picture, or with ``signed=True`` values on a map centred on zero.

    Colour values run from 0 to 255, or to 1 if none is above 2. `style` goes to ``Axes.imshow``.

    Examples
    --------
    >>> ax = wl.plot.image(wl.data.camera(), vmin=0, vmax=255)
    """
    values = admit(x, ndim=(2, 3), real=True)
    defaults: dict[str, Any] = {"cmap": "gray"}
    if values.ndim == 3:
        if signed or values.shape[2] not in (3, 4):
            raise ValueError(f"shape {values.shape} is not one picture. Pick one: x[..., 0].")
        values, defaults = np.clip(values / (255 if values.max() > 2 else 1), 0, 1), {}
    elif signed:
        reach = style.get("vmax", np.abs(values).max() or 1)
        defaults = {"cmap": SIGNED, "vmin": -reach, "vmax": reach}
    axes: Axes = axes_or_new(ax, size=(5, 5))
    # Resampling the values is much quicker than resampling their colours.
    axes.imshow(values, **{"interpolation_stage": "data", **defaults, **style})
    axes.set_axis_off()
    return axes


def _labelled(axes: Axes, x: Signal) -> Axes:
    axes.set(xlabel=sampling_of(x).time_label, ylabel=sampling_of(x).value_label)
    return axes


def _short(style: dict[str, Any]) -> dict[str, Any]:
    # matplotlib refuses a property that is given under two spellings.
    spelling = {"linewidth": "lw", "markersize": "ms", "c": "color"}
    return {spelling.get(key, key): value for key, value in style.items()}
