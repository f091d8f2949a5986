"""The wavelet packet tree, and the bases that can be picked from it.

The samples are node (0, 0). Every node is split in two, by (14) of Luhanga and Luhanga:

    a[depth + 1, 2n][k]     = Σ_l h_{l − 2k} a[depth, n][l],
    a[depth + 1, 2n + 1][k] = Σ_l g_{l − 2k} a[depth, n][l].

All nodes of one depth are the rows of one array, so a whole level is one step of the filter bank.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from wavelab._inputs import (
    Array,
    admit,
    admit_axes,
    choose,
    frozen,
    require_finite_result,
    require_memory,
    whole,
)
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms.filter_bank._step import analyze, is_haar, synthesize
from wavelab.transforms.packets import _best_basis
from wavelab.transforms.packets._basis import MODE, PacketBasis, node_length
from wavelab.transforms.packets._best_basis import Cost, Node
from wavelab.transforms.packets._walsh import gray
from wavelab.transforms.pyramid._arguments import admit_level
from wavelab.wavelets import _catalogue
from wavelab.wavelets._wavelet import Wavelet

ORDERS = ("natural", "frequency")


def packets(
    x: Any, wavelet: str | Wavelet = "haar", level: int | None = None, *, fs: float | None = None
) -> "PacketTree":
    """Split a signal into a low and a high band, then split both, `level` times over.

    The signal is taken as periodic. Any length works: a node of odd length repeats its last value
    before it is split, as in PyWavelets. Every basis of the tree keeps the signal's energy if the
    wavelet is orthogonal and the length is a multiple of ``2**level``.

    Parameters
    ----------
    x : array_like or Signal
        The samples, in one dimension.
    wavelet : str or Wavelet
    level : int, optional
        The greatest depth. By default, the deepest whose nodes still span the filter.
    fs : float, optional
        The sampling rate, for bands and pictures. By default the signal's own, or 1.

    Examples
    --------
    >>> tree = wl.packets([4, 6, 8, 10, 12, 14, 16, 18], "haar", level=2)
    >>> tree[2, 0]
    array([14., 30.])
    >>> tree.best_basis().nodes
    [(2, 0), (2, 1), (2, 2), (2, 3)]
    """
    samples, w = admit(x, ndim=1, finite=False), _catalogue.wavelet(wavelet)
    admit_axes(samples.shape, None, 1)
    level, sampling = admit_level(level, len(samples), w, MODE), sampling_of(x, fs)
    ends = np.cumsum([node_length(len(samples), depth) << depth for depth in range(level + 1)])
    require_memory(
        ends[-1:].tolist(),
        samples.itemsize,
        f"a packet tree of {len(samples)} samples and {level} levels",
        "Give a smaller level, or a shorter piece of the signal.",
    )
    parts = np.split(np.empty(ends[-1], samples.dtype), ends[:-1])
    levels = [part.reshape(2**depth, -1) for depth, part in enumerate(parts)]
    levels[0][0] = samples
    with np.errstate(invalid="ignore", over="ignore"):
        for parents, children in pairwise(levels):
            _split(parents, w, children)
    require_finite_result(levels[-1], samples)
    return PacketTree(w, sampling, tuple(map(frozen, levels)))


def _split(parents: Array, w: Wavelet, children: Array) -> None:
    """Fill the rows of `children` from those of `parents`."""
    if is_haar(w) and parents.shape[1] % 2 == 0:
        # Haar's step is a sum and a difference, (15), and here it can fill the rows in place.
        left, right = parents[:, 0::2], parents[:, 1::2]
        np.add(left, right, out=children[0::2])
        np.subtract(left, right, out=children[1::2])
        children *= float(w.dec_lo[0])
    else:
        children[0::2], children[1::2] = analyze(parents, w, MODE, -1)


def band_position(n: Any) -> Any:
    """The place of node `n` among the bands of its depth, lowest first: the inverse of `gray`."""
    for shift in (1, 2, 4, 8, 16):
        n = n ^ (n >> shift)
    return n


@dataclass(frozen=True, eq=False, repr=False)
class PacketTree:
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

    wavelet: Wavelet
    sampling: Sampling
    _levels: tuple[Array, ...]

    @property
    def level(self) -> int:
        """The greatest depth."""
        return len(self._levels) - 1

    def __getitem__(self, node: Node) -> Array:
        depth, n = _best_basis.admit_node(node, self.level)
        return self._levels[depth][n]

    def nodes(self, depth: int, order: str = "natural") -> list[Node]:
        """The nodes of one depth, in "natural" or "frequency" order."""
        return [(int(depth), n) for n in self._numbers(depth, order).tolist()]

    def coefficients(self, depth: int, order: str = "natural") -> Array:
        """All nodes of one depth as the rows of a new array, in "natural" or "frequency" order."""
        numbers = self._numbers(depth, order)
        return self._levels[depth][numbers]

    def _numbers(self, depth: int, order: str) -> Array:
        numbers = np.arange(2 ** whole(depth, "depth", 0, self.level))
        return numbers if choose(order, ORDERS, "order") == "natural" else gray(numbers)

    def band(self, depth: int, n: int, *, fs: float | None = None) -> tuple[float, float]:
        """The lowest and highest frequency of a node's band. Short filters leak well beyond it."""
        depth, n = _best_basis.admit_node((depth, n), self.level)
        width = (self.sampling if fs is None else sampling_of(None, fs)).fs / 2 ** (depth + 1)
        return band_position(n) * width, (band_position(n) + 1) * width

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
        values = np.concatenate([self._levels[depth][n] for depth, n in nodes])
        return PacketBasis(self, frozen(values), frozen(np.array(nodes)))

    def inverse(self) -> Array:
        """The signal, rebuilt from the deepest nodes."""
        return self.basis(self.level).inverse()

    def component(self, depth: int, n: int) -> Array:
        """The part of the signal that one node holds. The parts of a basis add up to the signal."""
        part = self[depth, n].copy()
        for above in reversed(range(depth)):
            low, high = (0 * part, part) if n % 2 else (part, 0 * part)
            part, n = synthesize(low, high, self.wavelet, MODE, -1, len(self[above, 0])), n // 2
        return part

    def __repr__(self) -> str:
        levels = f"{self.level} level{'s' * (self.level != 1)}"
        return f"PacketTree({self.wavelet.name}, {len(self[0, 0])} samples, {levels})"
