"""Pictures of wavelet packets: the tree, and the tiling of the time-frequency plane."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from wavelab._inputs import Array, choose, positive, switch
from wavelab.plot._curves import broken
from wavelab.plot._parts import (
    colour_bar,
    one_axes,
    outline,
    raster,
    require,
    stamp,
    ticks,
)
from wavelab.plot._style import APPROXIMATION, DETAIL, MAGNITUDE, SIGNAL
from wavelab.transforms.filter_bank._step import centre
from wavelab.transforms.packets._basis import PacketBasis
from wavelab.transforms.packets._nodes import MODE, ORDERS, band_position
from wavelab.transforms.packets._tree import PacketTree
from wavelab.wavelets._wavelet import Wavelet


def packet_tree(
    result: PacketTree | PacketBasis,
    *,
    order: str = "frequency",
    numbers: bool = True,
    colorbar: bool = True,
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
    colorbar : bool
        Whether a whole tree gets a key to its shades.
    ax : Axes, optional

    Examples
    --------
    >>> tree = wl.packets(wl.data.chirp(256), level=3)
    >>> wl.plot.packet_tree(tree.basis("wavelet")).get_xlabel()
    'frequency (Hz)'
    """
    require(result, PacketTree | PacketBasis, "wl.packets(x), or one of its bases")
    tree = result if isinstance(result, PacketTree) else result.tree
    tree._require_one_signal("this picture")
    natural = choose(order, ORDERS, "order") == "natural"
    axes = one_axes(ax)
    right = 1 if natural else tree.sampling.fs / 2
    across = min(tree.level, _doublings(axes.bbox.width))
    marks = np.zeros((tree.level + 1, 2**across))
    for depth, (ns, values) in _node_values(result).items():
        _paint(marks[depth, :, None], depth, ns if natural else band_position(ns), values)
    extent = (0, right, tree.level + 0.5, -0.5)
    if isinstance(result, PacketTree):
        shades = raster(axes, marks, extent, cmap=MAGNITUDE, vmin=0, vmax=1)
        if switch(colorbar, "colorbar"):
            colour_bar(axes, shades, "share of the energy")
        axes.set_title("Where the energy goes")
    else:
        palette = to_rgba_array(["#E8E8E8", APPROXIMATION, DETAIL]).astype(np.float32)
        raster(axes, palette[marks.astype(int)], extent)
        axes.set_title(f"A basis of {len(result._nodes)} node{'s' * (len(result._nodes) > 1)}")
    borders = [[0, right, depth + 0.5, depth + 0.5] for depth in range(tree.level)]
    places, words, inks = [], [], []
    for depth in range(min(tree.level, _doublings(axes.bbox.width / 5)) + 1):
        edges = np.linspace(0, right, 2**depth + 1)
        borders += [[edge, edge, depth - 0.5, depth + 0.5] for edge in edges[1:-1]]
        if switch(numbers, "numbers") and 2**depth <= min(16, axes.bbox.width / 20):
            for place, (_, n) in enumerate(tree.nodes(depth, order)):
                mark = marks[depth, (place << across) >> depth]
                dark = mark < 0.6 if result is tree else mark > 0
                places.append(((place + 0.5) * edges[1], depth))
                words.append(outline(str(n)))
                inks.append("white" if dark else SIGNAL)
    stamp(axes, places, words, inks)
    _borders(axes, borders, lw=1.5)
    ticks(axes.yaxis, range(0, tree.level + 1, 1 + tree.level // 10))
    axes.set_ylabel("depth")
    axes.set_xlabel("nodes in natural order" if natural else tree.sampling.frequency_label)
    if natural:
        ticks(axes.xaxis, [])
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
    require(result, PacketBasis, "wl.packets(x).best_basis(), or another basis")
    result.tree._require_one_signal("this picture")
    decibels = positive(decibels, "decibels")
    axes = one_axes(ax, (8, 4))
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
    shades = raster(axes, np.maximum(levels, -decibels), extent, **options)
    if switch(colorbar, "colorbar"):
        colour_bar(axes, shades, "energy (dB from the strongest)")
    _borders(axes, borders, lw=0.7 if length <= 64 else 0.3)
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


def _borders(axes: Axes, segments: Any, lw: float) -> None:
    axes.plot(*broken(segments), color="white", lw=lw, scalex=False, scaley=False)
