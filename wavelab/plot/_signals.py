"""Pictures of signals themselves: curves, steps, stems and photographs."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from wavelab._inputs import admit, switch
from wavelab.data._signal import Signal, sampling_of, step_edges
from wavelab.plot._curves import curve, stem_points
from wavelab.plot._parts import (
    one_axes,
)
from wavelab.plot._style import FAINT, SIGNAL, SIGNED


def signal(x: Any, *, fs: float | None = None, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a signal against time, in its own units. Gaps stay open, and spikes are kept.

    `style` is as for ``Axes.plot``.

    Examples
    --------
    >>> wl.plot.signal(wl.data.ecg()[:720]).get_ylabel()
    'ECG (mV)'
    """
    given = Signal(x) if np.ma.is_masked(x) else x  # which has NaN for what is masked
    values, sampling = admit(given, ndim=1, real=True, finite=False), sampling_of(x, fs)
    axes = one_axes(ax)
    curve(axes, sampling.times(np.arange(len(values))), values, style, color=SIGNAL, lw=1.2)
    axes.set(xlabel=sampling.time_label, ylabel=sampling.value_label, xmargin=0)
    return axes


def steps(x: Any, edges: Any = None, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw values as the steps of a staircase between `edges`.

    By default a `Signal` keeps its own times, and other values fill [0, 1].
    `style` is as for ``Axes.plot``.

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
        raise ValueError(
            f"x has {len(values)} steps. Give {len(values) + 1} edges, not {len(edges)}."
        )
    axes = one_axes(ax)
    curve(axes, np.repeat(edges, 2)[1:-1], np.repeat(values, 2), style, color=SIGNAL, lw=1.8)
    axes.set_xmargin(0)
    return _labelled(axes, x) if own_time else axes


def stems(x: Any, times: Any = None, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw samples or coefficients as stems at `times`, by default their own or 0, 1, 2, ...

    Up to 128 stems get a dot each. `style` is as for ``Axes.plot``.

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
        raise ValueError(f"x has {len(values)} stems, and {len(times)} times. Give one time each.")
    axes = one_axes(ax)
    dots = {"marker": "o", "ms": 4, "markevery": slice(1, None, 3)} if len(values) <= 128 else {}
    axes.axhline(0, color=FAINT, lw=0.8)
    look = normalize_kwargs({"color": SIGNAL, "lw": 1.2, **dots}, Line2D)
    axes.plot(*stem_points(times, values), **look | normalize_kwargs(style, Line2D))
    return _labelled(axes, x) if own_time else axes


def image(x: Any, *, signed: bool = False, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a grey or colour picture, or with ``signed=True`` values on a map centred on zero.

    Colour values run from 0 to 255; to 1 if none is above 2; and to the largest if that is above
    510. `style` goes to ``Axes.imshow``.

    Examples
    --------
    >>> ax = wl.plot.image(wl.data.camera(), vmin=0, vmax=255)
    """
    values, signed = admit(x, ndim=(2, 3), real=True), switch(signed, "signed")
    defaults: dict[str, Any] = {"cmap": "gray"}
    if values.ndim == 3:
        if signed or values.shape[2] not in (3, 4):
            raise ValueError(f"shape {values.shape} is not one picture. Pick one: x[..., 0].")
        top = values.max()
        white = 1 if top <= 2 else 255 if top <= 510 else top
        # In single precision and with its opacity, matplotlib has nothing to convert.
        colours = np.ones((*values.shape[:2], 4), np.float32)
        colours[..., : values.shape[2]] = values / white
        values, defaults = colours.clip(0, 1), {}
    elif signed:
        reach = style.get("vmax", np.abs(values).max() or 1)
        defaults = {"cmap": SIGNED, "vmin": -reach, "vmax": reach}
    axes = one_axes(ax, (5, 5))
    # Resampling the values is much quicker than resampling their colours.
    axes.imshow(values, **{"interpolation_stage": "data", **defaults, **style})
    axes.set_axis_off()
    return axes


def _labelled(axes: Axes, x: Signal) -> Axes:
    axes.set(xlabel=sampling_of(x).time_label, ylabel=sampling_of(x).value_label)
    return axes
