"""What the pictures share: their checks, and quick ticks, words, rasters and colour bars."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.image import AxesImage
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.ticker import FixedFormatter, FixedLocator, LogLocator, NullLocator
from matplotlib.transforms import Affine2D

from wavelab._inputs import Array
from wavelab.plot._style import SIGNAL, Size, axes_or_new


def require(given: Any, kind: Any, source: str) -> None:
    """Refuse anything but the kind of result that a picture is of."""
    if not isinstance(given, kind):
        raise TypeError(
            f"this picture cannot draw a value of type {type(given).__name__}. "
            f"Give it the result of {source}."
        )


def one_axes(ax: Any, size: Size | None = None) -> Axes:
    """The Axes that a picture was given, or a new one."""
    axes = axes_or_new(ax, size=size)
    if not isinstance(axes, Axes):
        raise TypeError(f"ax is of type {type(ax).__name__}. Give one Axes, such as axes[0].")
    return axes


def several_axes(
    ax: Any, layout: tuple[int, int], size: Size | None = None, fewest: int = 0, **options: Any
) -> tuple[Any, list[Axes]]:
    """The axes that a picture was given or new ones, as they are to be returned and as a list."""
    axes, count = axes_or_new(ax, layout, size, **options), layout[0] * layout[1]
    flat = list(axes.values() if isinstance(axes, dict) else np.ravel(axes))
    if not (fewest or count) <= len(flat) <= count or not all(isinstance(a, Axes) for a in flat):
        raise ValueError(f"this picture needs {count} Axes. Give ax=wl.plot.panels({layout}).")
    return axes, flat


def ticks(axis: Axis, places: Iterable[float], labels: Iterable[Any] | None = None) -> None:
    """As ``set_ticks``, which builds every tick at once, even if an explorer has their pixels."""
    axis.set_major_locator(FixedLocator(list(places)))
    if labels is not None:
        axis.set_major_formatter(FixedFormatter([str(label) for label in labels]))


def log_ticks(axis: Axis, decades: float) -> None:
    """A few plain numbers along a logarithmic axis that spans so many powers of ten."""
    steps = [1] if decades > 3 else [1, 2, 5] if decades > 0.8 else list(range(1, 10))
    axis.set_major_locator(LogLocator(subs=steps, numticks=12))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())


@lru_cache(maxsize=2048)
def outline(word: str, bold: bool = False) -> Path:
    """The letters of a word, in points about its centre."""
    text = TextPath((0, 0), word, 10, FontProperties(weight="bold" if bold else "normal"))
    x = np.asarray(text.vertices)[:, 0]
    return text.transformed(Affine2D().translate(-(x.min() + x.max()) / 2, -3.6))


def stamp(
    axes: Axes, places: Any, shapes: Sequence[Path], fill: Any = SIGNAL, edge: str = "none"
) -> None:
    """Put shapes such as an `outline` at their places, many times faster than so many texts."""
    points = Affine2D().scale(1 / 72) + axes.figure.dpi_scale_trans
    options: Any = {"offset_transform": axes.transData, "facecolors": fill, "edgecolors": edge}
    stamps = PathCollection(shapes, zorder=3, offsets=np.reshape(places, (-1, 2)), **options)
    stamps.set_transform(points)
    stamps.set_snap(edge != "none")
    axes.add_collection(stamps, autolim=False)


def raster(axes: Axes, values: Array, extent: Any, **options: Any) -> AxesImage:
    """An image that fills the axes with sharp cells."""
    # Resampling the values is much quicker than resampling their colours.
    look = {"aspect": "auto", "interpolation": "nearest", "interpolation_stage": "data", **options}
    return axes.imshow(values, extent=extent, **look)


def colour_bar(axes: Axes, image: AxesImage, label: str, width: float = 0.025) -> None:
    """A colour bar that belongs to the axes, and so leaves the rest of the figure alone."""
    axes.figure.colorbar(image, cax=axes.inset_axes((1 + 0.8 * width, 0, width, 1)), label=label)
