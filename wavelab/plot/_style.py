"""The course's look: its colours, its panels, and a picture shown with its alt text.

The colours are from Okabe and Ito's palette for colour-blind readers. Nothing here touches
``rcParams``. Figures are opaque white, so that they read the same on a dark theme.
"""

import base64
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont, ImageOps

SIGNAL = "#222222"
APPROXIMATION = "#0072B2"
DETAIL = "#D55E00"
MARK = "#009E73"
FAINT = "#B4B4B4"
SIGNED = "RdBu_r"
MAGNITUDE = "viridis"

# Curves without a colour of their own never take the two that have a meaning.
_CYCLE = [SIGNAL, MARK, "#CC79A7", "#E69F00", "#56B4E9", "#882255", "#777777"]
DPI = 100

Layout = int | tuple[int, int] | str | Sequence[Sequence[str]]
Size = tuple[float, float]


def dress(ax: Axes) -> None:
    """Give fresh or cleared axes the course's look."""
    ax.set_prop_cycle(color=_CYCLE)
    for side, spine in ax.spines.items():
        spine.set_visible(side not in ("top", "right"))
    ax.xaxis.label.set_fontsize(11)
    ax.yaxis.label.set_fontsize(11)


def arrange(figure: Figure, layout: Layout, size: Size | None, **options: Any) -> Any:
    """Fill an empty figure with panels, and return them as `panels` does."""
    axes: Any
    if isinstance(layout, int):
        axes = figure.subplots(layout, **options)
    elif all(isinstance(count, int) for count in layout):
        grid: Any = layout
        axes = figure.subplots(*grid, **options)
    else:
        mosaic: Any = layout
        axes = figure.subplot_mosaic(mosaic, **options)
    spec = figure.axes[0].get_subplotspec()
    rows = spec.get_geometry()[0] if spec else 1
    figure.set_size_inches(size or (8, min(1.5 + 1.5 * rows, 7.5)))
    figure.set_layout_engine("constrained")
    figure.set_facecolor("white")
    figure.set_dpi(DPI)
    for ax in figure.axes:
        dress(ax)
    return axes


def panels(layout: Layout = 1, *, size: Size | None = None, **options: Any) -> Any:
    """Make a pyplot figure in the course's look, and return its axes.

    Parameters
    ----------
    layout : int, (rows, columns) or mosaic
        1 gives one Axes, another number or a pair gives an array of them, and a mosaic such
        as ``"AA;BC"`` gives a dictionary.
    size : (width, height), optional
        In inches, at 100 pixels to the inch.
    **options
        For ``Figure.subplots``, such as `sharex` or `height_ratios`.

    Examples
    --------
    >>> top, bottom = wl.plot.panels(2, sharex=True)
    """
    from matplotlib import pyplot

    return arrange(pyplot.figure(), layout, size, **options)


def axes_or_new(ax: Any, layout: Layout = 1, size: Size | None = None, **options: Any) -> Any:
    """The axes that a picture was given, or new ones in its own layout."""
    return panels(layout, size=size, **options) if ax is None else ax


def still(picture: Image.Image, alt: str, note: str = "") -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and metadata of a notebook output that shows the picture, over a `note`."""
    picture = picture.convert("RGB")
    if note:
        picture = ImageOps.expand(picture, (0, 0, 0, 20), "white")
        try:
            font: Any = ImageFont.truetype(findfont("DejaVu Sans:italic"), 12)
        except ImportError:  # Pillow can be built without FreeType, as for a browser
            font = ImageFont.load_default()
        ImageDraw.Draw(picture).text((8, picture.height - 18), note, "#666666", font)
    picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    file = io.BytesIO()
    picture.save(file, "png", compress_level=9)
    png = base64.b64encode(file.getvalue()).decode()
    return {"image/png": png, "text/plain": alt}, {"image/png": {"alt": alt}}


def show(ax: Any, alt: str) -> None:
    """Show a figure in a notebook with its alt text, and close it.

    Parameters
    ----------
    ax : Axes, array or dictionary of Axes, or Figure
        What `panels` or any picture of ``wl.plot`` returned.
    alt : str
        What the picture shows, for a reader who cannot see it.

    Examples
    --------
    >>> wl.plot.show(wl.plot.signal([1, 5, 4, 6]), "Four samples between 1 and 6.")
    {...}
    """
    from IPython.display import display
    from matplotlib import pyplot

    first = np.ravel(list(ax.values()) if isinstance(ax, dict) else ax)[0]
    if not isinstance(first, Axes | Figure):
        raise TypeError(f"show needs axes or a figure, and got {type(first).__name__}.")
    figure: Any = first.figure
    pyplot.close(figure)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    data, metadata = still(Image.fromarray(np.asarray(canvas.buffer_rgba())), alt)
    display(data, metadata=metadata, raw=True)
