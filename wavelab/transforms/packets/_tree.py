"""The wavelet packet tree, and the bases that can be picked from it.

The samples are node (0, 0). Every node is split in two, by (14) of Luhanga and Luhanga:

    a[depth + 1, 2n][k]     = Σ_l h_{l − 2k} a[depth, n][l],
    a[depth + 1, 2n + 1][k] = Σ_l g_{l − 2k} a[depth, n][l].

All nodes of one depth are the rows of one array, so a whole level is one step of the filter bank.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from wavelab._habits import no_attribute, shows_its_call
from wavelab._inputs import (
    Array,
    admit_axes,
    admit_signals,
    choose,
    frozen,
    require_finite_result,
    require_memory,
)
from wavelab.data._signal import sampling_of
from wavelab.transforms.filter_bank._step import analyze_rows
from wavelab.transforms.packets import _best_basis
from wavelab.transforms.packets._basis import PacketBasis
from wavelab.transforms.packets._best_basis import Cost, Node
from wavelab.transforms.packets._nodes import MODE, PacketNodes, node_length
from wavelab.transforms.pyramid._arguments import admit_level
from wavelab.wavelets import _catalogue
from wavelab.wavelets._wavelet import Wavelet


@shows_its_call("Packets are always periodized.")
def packets(
    x: Any,
    wavelet: str | Wavelet = "haar",
    level: int | None = None,
    *,
    fs: float | None = None,
    axis: int | None = None,
) -> "PacketTree":
    """Split a signal into a low and a high band, then split both, `level` times over.

    The signal is taken as periodic. Any length works: a node of odd length repeats its last value
    before it is split, as in PyWavelets. Every basis of the tree keeps the signal's energy if the
    wavelet is orthogonal and the length is a multiple of ``2**level``.

    Parameters
    ----------
    x : array_like or Signal
        One signal, or an array of them. They then share one tree, and one best basis.
    wavelet : str or Wavelet
    level : int, optional
        The greatest depth. By default, the deepest whose nodes still span the filter.
    fs : float, optional
        The sampling rate, for bands and pictures. By default the signal's own, or 1.
    axis : int, optional
        The axis of time; by default the last, or the rows of a table.

    Examples
    --------
    >>> tree = wl.packets([4, 6, 8, 10, 12, 14, 16, 18], "haar", level=2)
    >>> tree[2, 0]
    array([14., 30.])
    >>> tree.best_basis().nodes
    [(2, 0), (2, 1), (2, 2), (2, 3)]
    """
    (samples, axis), w = admit_signals(x, axis, finite=False), _catalogue.wavelet(wavelet)
    admit_axes(samples.shape[-1:], None, 1)
    if isinstance(level, str):
        raise TypeError(f"level is {level!r}. Give a whole number: packets have no mode.")
    level, sampling = admit_level(level, samples.shape[-1], w, MODE), sampling_of(x, fs)
    levels = _empty_levels(samples, level)

    # levels[depth][n] is node (depth, n), and its children are the rows 2n and 2n + 1 below.
    levels[0][0] = samples
    with np.errstate(invalid="ignore", over="ignore"):
        for parents, children in pairwise(levels):
            analyze_rows(parents, w, a=children[0::2], d=children[1::2])
    require_finite_result(levels[-1], np.moveaxis(samples, -1, axis))
    return PacketTree(w, sampling, tuple(map(frozen, levels)), axis)


def _empty_levels(samples: Array, level: int) -> list[Array]:
    """For each depth an array with a row for each node, all in one block of memory."""
    *channels, n = samples.shape
    sizes = [node_length(n, depth) << depth for depth in range(level + 1)]
    ends = np.cumsum(sizes, dtype=np.int64) * (samples.size // n)
    require_memory(
        ends[-1:].tolist(),
        samples.itemsize,
        f"a packet tree of {samples.size} samples and {level} levels",
        "Give a smaller level, or a shorter piece of the signal.",
    )
    parts = np.split(np.empty(ends[-1], samples.dtype), ends[:-1])
    return [part.reshape(2**depth, *channels, -1) for depth, part in enumerate(parts)]


@dataclass(frozen=True, eq=False, repr=False)
class PacketTree(PacketNodes):
    """Every node of a packet tree, as `packets` returns it.

    ``tree[depth, n]`` is the read-only coefficients of one node. The number `n` is in natural
    order: the children of n are 2n (low-pass) and 2n + 1 (high-pass).

    Examples
    --------
    >>> tree = wl.packets([1, 5, 4, 6], fs=8)
    >>> tree.nodes(2, "frequency"), tree.band(2, 2)
    ([(2, 0), (2, 1), (2, 3), (2, 2)], (3.0, 4.0))
    >>> tree.component(1, 0)
    array([3., 3., 5., 5.])
    """

    def basis(self, nodes: Iterable[Node] | int | str) -> PacketBasis:
        """The signal in the basis that these nodes make. They may not overlap or leave a gap.

        A number stands for all nodes of that depth, and "wavelet" for the wavelet basis, which
        splits only the lowest band.

        Examples
        --------
        >>> tree = wl.packets(range(8))
        >>> tree.basis("wavelet").nodes
        [(3, 0), (3, 1), (2, 1), (1, 1)]
        >>> tree.basis([(1, 0), (2, 2)])
        Traceback (most recent call last):
        ValueError: these nodes are not a basis. They leave a gap: add (2, 3).
        """
        if isinstance(nodes, str):
            choose(nodes, ["wavelet"], "basis")
            nodes = [(self.level, 0)] + [(depth, 1) for depth in range(1, self.level + 1)]
        elif isinstance(nodes, int | np.integer):
            return self._pick(self.nodes(nodes))
        return self._pick(_best_basis.admissible(nodes, self.level))

    def best_basis(self, cost: Cost = "entropy", *, threshold: float | None = None) -> PacketBasis:
        """The cheapest of all bases of the tree. A tie goes to the node that is not split.

        The comparison is fair when every basis keeps the energy; see `packets` for when it does.

        Parameters
        ----------
        cost : {"entropy", "l1", "log-energy", "threshold"} or function
            With p = |c|² / ‖x‖² for each coefficient c, the named costs are −Σ p ln p, Σ |c|,
            Σ ln |c|², and the number of |c| above `threshold`. A coefficient below the rounding
            level 4 ε ‖x‖ counts as zero, or in the logarithm as that level. Your own function is
            given the coefficients of one node, and returns their cost or a cost for each.
        threshold : float, optional
            Only for the threshold cost, which needs it.

        Examples
        --------
        >>> tree = wl.packets([0, 0, 0, 9, 0, 0, 0, 0])
        >>> tree.best_basis("threshold", threshold=0.1).nodes
        [(0, 0)]
        >>> tree.best_basis(lambda c: abs(c) ** 0.5).nodes
        [(0, 0)]
        """
        price = _best_basis.pricer(cost, threshold, _best_basis.norm_of(self[0, 0]))
        rounding = 8 * float(np.finfo(self[0, 0].dtype).eps)
        return self._pick(_best_basis.search([price(rows) for rows in self._levels], rounding))

    def _pick(self, nodes: list[Node]) -> PacketBasis:
        values = np.concatenate([self._levels[depth][n] for depth, n in nodes], axis=-1)
        return PacketBasis(self, self._outward(frozen(values)), frozen(np.array(nodes)))

    def inverse(self) -> Array:
        """The signal, rebuilt from the deepest nodes."""
        return self.basis(self.level).inverse()

    if not TYPE_CHECKING:
        __getattr__ = no_attribute

    def __repr__(self) -> str:
        levels = f"{self.level} level{'s' * (self.level != 1)}"
        return f"PacketTree({self.wavelet.name}, {self._size} samples, {levels})"
