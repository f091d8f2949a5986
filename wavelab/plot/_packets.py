"""Pictures of wavelet packets: the tree, and the tiling of the time-frequency plane."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from wavelab._inputs import Array, choose, positive
from wavelab.plot._style import APPROXIMATION, DETAIL, MAGNITUDE, SIGNAL, axes_or_new
from wavelab.transforms._filterbank import centre
from wavelab.transforms._packet_basis import MODE, PacketBasis
from wavelab.transforms._packets import ORDERS, PacketTree, band_position
from wavelab.wavelets._wavelet import Wavelet

__all__ = ["packet_tree", "tiling"]


def packet_tree(
    result: PacketTree | PacketBasis,
    *,
    order: str = "frequency",
    numbers: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw a packet tree as rows of boxes, each node under its parent, with its number n.

    For a basis, its nodes are filled: blue for the approximation, n = 0, and orange for details.
    For a whole tree, every node is shaded by its share of the energy at its depth.

    Parameters
    ----------
    result : PacketTree or PacketBasis
    order : {"frequency", "natural"}
        In frequency order each box spans the band of its node.
    numbers : bool
        Whether to write n in the boxes that have room for it.
    ax : Axes, optional

    Examples
    --------
    >>> tree = wl.packets(wl.data.chirp(256), level=3)
    >>> wl.plot.packet_tree(tree.basis("wavelet")).get_xlabel()
    'frequency (Hz)'
    """
    if not isinstance(result, PacketTree | PacketBasis):
        raise TypeError(f"packet_tree got {type(result).__name__}. Give it wl.packets(x).")
    tree = result if isinstance(result, PacketTree) else result.tree
    natural = choose(order, ORDERS, "order") == "natural"
    axes: Axes = axes_or_new(ax)
    right = 1 if natural else tree.sampling.fs / 2
    across = min(tree.level, _doublings(axes.bbox.width))
    marks = np.zeros((tree.level + 1, 2**across))
    for depth, (ns, values) in _node_values(result).items():
        _paint(marks[depth, :, None], depth, ns if natural else band_position(ns), values)
    extent = (0, right, tree.level + 0.5, -0.5)
    if isinstance(result, PacketTree):
        shades = _raster(axes, marks, extent, cmap=MAGNITUDE, vmin=0, vmax=1)
        _colour_bar(axes, shades, "share of the energy")
        axes.set_title("Where the energy goes")
    else:
        palette = np.array([to_rgb(c) for c in ("#E8E8E8", APPROXIMATION, DETAIL)])
        _raster(axes, palette[marks.astype(int)], extent)
        axes.set_title(f"A basis of {len(result._nodes)} node{'s' * (len(result._nodes) > 1)}")
    borders = [[0, right, depth + 0.5, depth + 0.5] for depth in range(tree.level)]
    for depth in range(min(tree.level, _doublings(axes.bbox.width / 5)) + 1):
        edges = np.linspace(0, right, 2**depth + 1)
        borders += [[edge, edge, depth - 0.5, depth + 0.5] for edge in edges[1:-1]]
        if numbers and 2**depth <= min(16, axes.bbox.width / 20):
            for place, (_, n) in enumerate(tree.nodes(depth, order)):
                mark = marks[depth, (place << across) >> depth]
                dark = mark < 0.6 if result is tree else mark > 0
                middle, ink = edges[place : place + 2].mean(), "white" if dark else SIGNAL
                axes.text(middle, depth, str(n), color=ink, ha="center", va="center_baseline")
    _lines(axes, borders, lw=1.5)
    axes.set(ylabel="depth", yticks=range(0, tree.level + 1, 1 + tree.level // 10))
    axes.set_xlabel("nodes in natural order" if natural else tree.sampling.frequency_label)
    if natural:
        axes.set_xticks([])
    return axes


def _node_values(result: PacketTree | PacketBasis) -> dict[int, tuple[Array, Array]]:
    """For each depth, node numbers and a column of what to shade those nodes by."""
    if isinstance(result, PacketBasis):
        return {d: (ns, 1 + (ns[:, None] > 0)) for d, (ns, _) in result._by_depth().items()}
    peak, values = np.abs(result[0, 0]).max() or 1, {}
    for depth, rows in enumerate(result._levels):
        energy = np.sum(np.abs(rows / peak) ** 2, axis=1, keepdims=True)
        values[depth] = np.arange(len(rows)), energy / (energy.sum() or 1)
    return values


def tiling(
    result: PacketBasis, *, decibels: float = 40.0, colorbar: bool = True, ax: Axes | None = None
) -> Axes:
    """Draw each coefficient of a basis as a tile of the time-frequency plane, shaded by its energy.

    A tile at depth d is 2^d samples wide and spans its node's band. The filters' delay is taken
    out, to the nearest tile. Where tiles are smaller than a pixel, the strongest is shown.

    Parameters
    ----------
    result : PacketBasis
    decibels : float
        How far below the strongest tile the shading reaches. 40 dB is 1/10000 of its energy.
    colorbar : bool
    ax : Axes, optional

    Examples
    --------
    >>> basis = wl.packets(wl.data.chirp(1024), "db8", level=5).best_basis()
    >>> wl.plot.tiling(basis).get_ylim()
    (np.float64(0.0), np.float64(512.0))
    """
    if not isinstance(result, PacketBasis):
        raise TypeError(
            f"tiling got {type(result).__name__}. Give it a basis, such as "
            "wl.packets(x).best_basis()."
        )
    decibels = positive(decibels, "decibels")
    axes: Axes = axes_or_new(ax, size=(8, 4))
    groups, sampling, length = result._by_depth(), result.sampling, len(result.tree[0, 0])
    # One column of the picture is 2^coarse samples wide.
    coarse = ((length - 1) // max(int(axes.bbox.width), 1)).bit_length()
    sizes = np.zeros((2 ** min(max(groups), _doublings(axes.bbox.height)), -(-length >> coarse)))
    top, borders = sampling.fs / 2, []
    for depth, (numbers, rows) in groups.items():
        k = np.arange(rows.shape[1]) - _delays(result.tree.wavelet, depth, numbers)[:, None]
        timed = np.take_along_axis(np.abs(rows), k % rows.shape[1], axis=1)
        firsts = (np.arange(sizes.shape[1]) << coarse) >> depth
        _paint(sizes, depth, band_position(numbers), np.maximum.reduceat(timed, firsts, axis=1))
        for low in band_position(numbers) * top / 2**depth if length <= 256 else ():
            # Borders would hide tiles that are only a pixel or two wide.
            wide = 2**depth * axes.bbox.width > 3 * length
            cuts = sampling.times(np.arange(0, length * wide, 2**depth))
            borders += [[cut, cut, low, low + top / 2**depth] for cut in cuts]
            borders += [[*sampling.times([0, length]), low, low]]
    levels = 20 * np.log10(np.maximum(sizes / (sizes.max() or 1), np.finfo(float).tiny))
    extent = (*sampling.times([0, sizes.shape[1] << coarse]), 0, top)
    options = {"origin": "lower", "cmap": MAGNITUDE, "vmin": -decibels, "vmax": 0}
    shades = _raster(axes, np.maximum(levels, -decibels), extent, **options)
    if colorbar:
        _colour_bar(axes, shades, "energy (dB from the strongest)")
    _lines(axes, borders, lw=0.7 if length <= 64 else 0.3)
    axes.set(xlabel=sampling.time_label, ylabel=sampling.frequency_label)
    axes.set(xlim=sampling.times([0, length]), title="Energy in time and frequency")
    return axes


def _delays(w: Wavelet, depth: int, numbers: Array) -> Array:
    """By how many tiles the coefficients of these nodes come before the times they describe."""
    centres = np.array([centre(w, MODE, 1, detail) for detail in (False, True)])
    lag = sum(2**step * centres[numbers >> (depth - 1 - step) & 1] for step in range(depth))
    return np.rint((lag + 0.0 * numbers - (2**depth - 1) / 2) / 2**depth).astype(int)


def _doublings(pixels: float) -> int:
    return max(int(pixels), 1).bit_length() - 1


def _paint(picture: Array, depth: int, places: Array, rows: Array) -> None:
    """Write each row into its one of 2^depth equal strips of the picture; the greatest wins."""
    if 2**depth <= len(picture):
        picture.reshape(2**depth, -1, picture.shape[1])[places] = rows[:, None]
    else:
        np.maximum.at(picture, places * len(picture) >> depth, rows)


def _raster(ax: Axes, picture: Array, extent: Any, **options: Any) -> Any:
    return ax.imshow(picture, extent=extent, aspect="auto", interpolation="nearest", **options)


def _lines(ax: Axes, segments: Any, lw: float) -> None:
    """Draw white lines from rows (x0, x1, y0, y1), as one broken line, which is quickest."""
    x, y = np.pad(
        np.reshape(segments, (-1, 2, 2)), [(0, 0), (0, 0), (0, 1)], constant_values=np.nan
    ).swapaxes(0, 1)
    ax.plot(x.ravel(), y.ravel(), color="white", lw=lw, scalex=False, scaley=False)


def _colour_bar(ax: Axes, shades: Any, label: str) -> None:
    ax.figure.colorbar(shades, cax=ax.inset_axes((1.02, 0, 0.025, 1)), label=label)
