"""Pictures of φ and ψ, of the branch method's tree, of a projection, and of a ranking."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from wavelab._inputs import Array
from wavelab.analysis.approximation._choice import Ranking
from wavelab.analysis.approximation._projection import Projection, sample
from wavelab.plot._curves import curve
from wavelab.plot._parts import one_axes, outline, require, several_axes, stamp, ticks
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT, MARK, SIGNAL
from wavelab.wavelets import _catalogue
from wavelab.wavelets._infinite import SpectralWavelet
from wavelab.wavelets._wavelet import Wavelet
from wavelab.wavelets.values._branch_method import BranchTree

_LABELLED = 14  # nodes in a row, or rows in a tree, that leave room for their labels


def functions(
    wavelet: Wavelet | str, *, dual: bool = False, derivative: int = 0, ax: Any = None
) -> Any:
    """Draw φ and ψ of any wavelet from their true values, on two axes side by side.

    `ax` is a pair of axes, or one for both curves. Infinite tails are cut off.

    Examples
    --------
    >>> wl.plot.functions("db2")[1].get_title()
    'The wavelet ψ of db2'
    """
    w = _catalogue.wavelet(wavelet)
    if isinstance(w, SpectralWavelet):
        low, high = w.centres[0] - 6, w.centres[1] + 6
    else:
        low, high = -0.25, len(w.rec_lo) - 0.75
    step = 2.0 ** np.floor(np.log2((high - low) / 1000))
    x = np.arange(low, high + step, step)
    curves = [f(x, dual=dual, derivative=derivative) for f in (w.phi, w.psi)]
    axes, pair = several_axes(ax, (1, 2), fewest=1)
    names = [letter + "\N{COMBINING TILDE}" * dual + "′" * derivative for letter in "φψ"]
    for i, kind in enumerate(["scaling function", "wavelet"]):
        panel = pair[i % len(pair)]
        panel.axhline(0, color=FAINT, lw=0.8)
        panel.plot(x, np.real(curves[i]), color=(APPROXIMATION, DETAIL)[i], lw=1.6, label=names[i])
        title = f"{names[i]} of {w.name}"
        title = title if derivative else f"The {'dual ' * dual}{kind} {title}"
        panel.set(title=title, xlabel="x", ylabel=f"{names[i]}(x)", xlim=(low, high))
    if len(pair) == 1:
        pair[0].set(title=f"{names[0]} and {names[1]} of {w.name}", ylabel="value")
        pair[0].legend(loc="upper right")
    return axes


def _across(tree: BranchTree) -> Array:
    """Where each node goes, from 0 to 1: evenly along its row."""
    depths = np.array([node.depth for node in tree.nodes])
    first = np.searchsorted(depths, depths)
    return (np.arange(len(depths)) - first + 0.5) / np.bincount(depths)[depths]


def _label(axes: Axes, places: Array, words: list[str], edge: str) -> None:
    """Write each word in a white box."""
    letters = [outline(word) for word in words]
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    halves = (np.max(word.vertices, axis=0)[0] + 2.5 for word in letters)
    stamp(axes, places, [Path(corners * (w, 6.5), closed=True) for w in halves], "white", edge)
    stamp(axes, places, letters)


def branch_tree(result: BranchTree, *, ax: Axes | None = None) -> Axes:
    """Draw the tree of `wl.branch_tree`: a node is an argument of φ, a branch a weight √2 h_k.

    Labels are left out where they would not fit.

    Examples
    --------
    >>> wl.plot.branch_tree(wl.branch_tree(13, 3)).get_title()
    'φ(13/8) in 9 evaluations, with memory'
    """
    require(result, BranchTree, "wl.branch_tree")
    axes = one_axes(ax, (8, 4))
    depths = np.array([node.depth for node in result.nodes])
    places, widths = np.column_stack([_across(result), depths]), np.bincount(depths)
    links = [(p, *branch) for p, node in enumerate(result.nodes) for branch in node.branches]
    parents, taps, children = np.array(links, int).reshape(-1, 3).T
    lines = np.stack([places[parents], places[children], np.nan * places[parents]], axis=1)
    axes.plot(*lines.reshape(-1, 2).T, color=FAINT, lw=1)

    lengths = np.array([len(str(node.x)) + 2 for node in result.nodes])
    roomy = (np.bincount(depths, lengths) <= 6 * _LABELLED) & (len(widths) <= _LABELLED)
    known = np.array([not node.branches for node in result.nodes])
    for chosen, colour in (known, MARK), (~known, APPROXIMATION):
        axes.plot(*places[chosen & ~roomy[depths]].T, "o", ms=3, color=colour)
        named = np.flatnonzero(chosen & roomy[depths])
        _label(axes, places[named], [str(result.nodes[p].x) for p in named], colour)
    if len(links) <= 3 * _LABELLED and len(widths) <= 5:
        names = ["w" + "".join(chr(0x2080 + int(digit)) for digit in str(l)) for l in taps]
        # Nearer the child than the middle, where branches cross.
        _label(axes, 0.4 * places[parents] + 0.6 * places[children], names, "none")

    root = str(result.nodes[0].x) if lengths[0] < 24 else f"{float(result.nodes[0].x):.8g}…"
    count = f"{result.evaluations:,} evaluation{'s' * (result.evaluations > 1)}"
    axes.set(
        title=f"φ({root}) in {count}, with{'' if result.memory else 'out'} memory",
        xlabel="arguments of φ (green: known without branching)",
        ylabel="round",
        xlim=(0, 1),
        ylim=(len(widths) - 0.6, -0.4),
    )
    ticks(axes.xaxis, [])
    ticks(axes.yaxis, range(0, len(widths), 1 + len(widths) // _LABELLED))
    return axes


def projection(result: Projection, *, ax: Axes | None = None) -> Axes:
    """Draw P_j f over f, or a detail Q_j f, on the interval of `wl.project`.

    Examples
    --------
    >>> wl.plot.projection(wl.project(np.sin, "db2", 1)).get_title()
    'The approximation of f at scale 1, by db2'
    """
    require(result, Projection, "wl.project")
    x = result.grid()
    values = np.real(result(x))
    axes = one_axes(ax)
    colour = DETAIL if result.kind == "detail" else APPROXIMATION
    if result.kind != "detail":
        curve(axes, x, sample(result.f, x).real, color=SIGNAL, lw=1, label="f")
    curve(axes, x, values, color=colour, lw=1.6, label=result.kind)
    title = f"The {result.kind} of f at scale {result.j}, by {result.wavelet.name}"
    axes.set(title=title, xlabel="x", ylabel="value", xlim=result.interval)
    axes.legend(loc="upper right")
    return axes


def ranking(result: Ranking, *, ax: Axes | None = None) -> Axes:
    """Draw the scores of `wl.choose_wavelet` against N, with the winner marked.

    Examples
    --------
    >>> wl.plot.ranking(wl.choose_wavelet(lipschitz=1)).get_title()
    'db1 has the least error bound at n = 8'
    """
    require(result, Ranking, "wl.choose_wavelet")
    axes = one_axes(ax)
    orders, scores = np.array(sorted(result.scores.items())).T
    axes.plot(orders, scores, "o-", color=SIGNAL, lw=1)
    axes.plot(result.N, result.scores[result.N], "o", color=MARK, ms=11)
    is_count = isinstance(result.scores[result.N], int)
    axes.set(
        title=f"db{result.N} has the least {result.measure}",
        xlabel="vanishing moments N",
        ylabel="details" if is_count else "bound",
        yscale="linear" if is_count or scores.min() <= 0 else "log",
        ymargin=0.1,
        xticks=orders[:: 1 + len(orders) // 20],
    )
    return axes
