"""The handles that a lecturer gives to an `Explorer`, as a slider is given by its range."""

import numbers
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wavelab._inputs import admit, choose, positive
from wavelab.explore.engine._handles import Brush, Clicks, Cursor, Handle, Heights, Points, Span

Panel = int | str
Step = float | tuple[float | None, float | None] | None


def heights(
    values: Any,
    low: float,
    high: float,
    step: float | None = None,
    *,
    at: Any = None,
    panel: Panel = 0,
    color: Any = None,
) -> Handle:
    """Values that the learner drags up and down, one at a time or by drawing across many.

    Like every handle it is a control of an `Explorer`, and is drawn over the picture. Its `value`
    is a read-only array of floats.

    Parameters
    ----------
    values : sequence of numbers
        The opening heights.
    low, high, step : numbers
        The range of each, and its step from `low` if it has one.
    at : sequence of numbers, optional
        Where each stands along x. The default is 0, 1, 2, ...
    panel : int or str
        The number of its panel, counting along the rows, or its key in a mosaic.
    color : colour, optional
        The default is purple, which nothing else in the course uses.

    Examples
    --------
    >>> wl.explore.heights([1, 5, 4, 6], 0, 10).value
    array([1., 5., 4., 6.])
    """
    count = len(admit(values, name="values", ndim=1, real=True))
    if not -np.inf < low < high < np.inf:
        raise ValueError(f"the heights would range from {low} to {high}. Give low < high.")
    places = np.arange(count) if at is None else admit(at, name="at", ndim=1, real=True)
    options = {"low": float(low), "high": float(high), "step": _step(step), "at": places.tolist()}
    return Heights(values, panel, color, **options)


def points(
    xy: Any,
    *,
    panel: Panel = 0,
    step: Step = None,
    bounds: Sequence[float] | None = None,
    count: tuple[int, int] | None = None,
    color: Any = None,
) -> Handle:
    """Points that the learner drags in the plane. The value is an array of shape (n, 2).

    Parameters
    ----------
    xy : sequence of pairs
        The opening points.
    step : number or pair, optional
        The points move to multiples of this.
    bounds : (x0, x1, y0, y1), optional
        The default is the limits of the panel.
    count : (fewest, most), optional
        If given, a click on the panel adds a point, and a double click on one removes it.
    panel, color
        As for `heights`.

    Examples
    --------
    >>> wl.explore.points([(1, 0), (0, 1)], count=(2, 6)).value.shape
    (2, 2)
    """
    fewest, most = (len(xy), len(xy)) if count is None else count
    grid = _grid("xy", [0.0, 0.0], step, bounds)
    return Points(xy, panel, color, count=[int(fewest), int(most)], **grid)


def cursor(
    start: Any,
    *,
    panel: Panel = 0,
    along: str = "x",
    step: Step = None,
    bounds: Sequence[float] | None = None,
    hover: bool = False,
    color: Any = None,
) -> Handle:
    """A place that the learner clicks, drags or points at. The value is a number, or (x, y).

    Parameters
    ----------
    start : number or (x, y)
        A number gives a line across the panel, and a pair gives a dot.
    along : {"x", "y"}
        The axis along which a line moves.
    step : number or pair, optional
        It moves from `start` in these steps. If both are integers, so is the value.
    bounds : (low, high) or (x0, x1, y0, y1), optional
        The default is the limits of the panel.
    hover : bool
        Whether it follows the pointer with no button pressed.
    panel, color
        As for `heights`.

    Examples
    --------
    >>> wl.explore.cursor(3, step=1, bounds=(0, 7)).value
    3
    """
    along = "xy" if np.size(start) > 1 else choose(along, ("x", "y"), "direction")
    first = np.ravel(np.array(start, object))[: len(along)]
    return Cursor(start, panel, color, hover=bool(hover), **_grid(along, first, step, bounds))


def span(
    start: Sequence[float],
    *,
    panel: Panel = 0,
    along: str = "x",
    step: Step = None,
    bounds: Sequence[float] | None = None,
    color: Any = None,
) -> Handle:
    """A range or a box that the learner drags out, moves and resizes.

    The value is (x0, x1) or (x0, x1, y0, y1), the lower ends first. Its width may be zero.

    Parameters
    ----------
    start : (x0, x1) or (x0, x1, y0, y1)
    along, step, bounds, panel, color
        As for `cursor`.

    Examples
    --------
    >>> wl.explore.span((0.5, 0.25)).value
    (0.25, 0.5)
    """
    along = "xy" if np.size(start) > 2 else choose(along, ("x", "y"), "direction")
    first = np.ravel(np.array(start, object))[::2][: len(along)]
    return Span(start, panel, color, **_grid(along, first, step, bounds))


def brush(
    mask: Any,
    *,
    panel: Panel = 0,
    radius: float | None = None,
    extent: Sequence[float] | None = None,
    color: Any = None,
) -> Handle:
    """Cells that the learner paints and erases. The value is a boolean array.

    Parameters
    ----------
    mask : 2-D array of booleans
        What is painted at first. It lies where ``imshow`` would put an image of its shape.
    radius : float, optional
        Of the brush, in cells. The default is a fortieth of the longer side.
    extent : (left, right, bottom, top), optional
        As for ``imshow``: the first row is at `top`.
    panel, color
        As for `heights`.

    Examples
    --------
    >>> int(wl.explore.brush(np.eye(4)).value.sum())
    4
    """
    rows, columns = admit(mask, name="the mask", ndim=2, real=True).shape
    radius = max(rows / 40, columns / 40, 0.5) if radius is None else positive(radius, "radius")
    edges = [-0.5, columns - 0.5, rows - 0.5, -0.5] if extent is None else list(map(float, extent))
    if len(edges) != 4 or edges[0] == edges[1] or edges[2] == edges[3]:
        raise ValueError(f"extent={extent!r} is no box. Give (left, right, bottom, top).")
    return Brush(mask, panel, color, shape=[rows, columns], radius=float(radius), extent=edges)


def clicks(
    start: Any, change: Callable[..., Any], *, panel: Panel = 0, color: Any = None
) -> Handle:
    """Any value, which each click on a panel changes: a set of tiles, or a choice of roots.

    Parameters
    ----------
    start
        The opening value.
    change : function
        ``change(value, x, y)`` returns the value after a click at (x, y). Further arguments are
        the values of the controls that they name.
    panel, color
        As for `heights`.

    Examples
    --------
    >>> lit = wl.explore.clicks(frozenset(), lambda cells, x, y: cells ^ {int(x)})
    >>> lit.value
    frozenset()
    """
    if not callable(change):
        raise TypeError(f"clicks needs a function change(value, x, y), and got {change!r}.")
    return Clicks(start, change, panel, color)


def _step(step: Any) -> float | None:
    return None if step is None else float(positive(step, "step"))


def _grid(along: str, start: Any, step: Any, bounds: Any) -> dict[str, Any]:
    """The options of a handle that moves `along` "x", "y" or "xy", in steps from `start`."""
    origin = admit(list(start), name="the start", ndim=1, real=True).tolist()
    steps = list(step) if isinstance(step, tuple | list) else [step] * len(along)
    if len(steps) != len(along):
        raise ValueError(f"step={step!r} does not fit a handle along {along}. Give one number.")
    if bounds is not None:
        ends = admit(bounds, name="bounds", ndim=1, real=True)
        if len(ends) != 2 * len(along) or np.any(ends[::2] > ends[1::2]):
            wanted = "(x0, x1, y0, y1)" if along == "xy" else "(low, high)"
            raise ValueError(f"bounds={bounds!r} is no range. Give {wanted}, each rising.")
        bounds = ends.reshape(-1, 2).tolist()
    pairs = zip(start, steps, strict=True)
    whole = [all(isinstance(number, numbers.Integral) for number in pair) for pair in pairs]
    steps = [_step(step) for step in steps]
    return {"along": along, "step": steps, "bounds": bounds, "origin": origin, "whole": whole}
