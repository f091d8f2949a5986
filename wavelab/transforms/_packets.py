"""The wavelet packet tree, and the bases that can be picked from it.

The samples are node (0, 0). Every node is split in two, by (14) of Luhanga and Luhanga:

    a[depth + 1, 2n][k]     = Σ_l h_{l − 2k} a[depth, n][l],
    a[depth + 1, 2n + 1][k] = Σ_l g_{l − 2k} a[depth, n][l].

All nodes of one depth are the rows of one array, so a whole level is one step of the filter bank.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, choose, frozen, require_memory, whole
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms import _best_basis
from wavelab.transforms._best_basis import Cost, Node
from wavelab.transforms._filterbank import analyze, synthesize
from wavelab.transforms._request import admit_axes, admit_level
from wavelab.transforms._walsh import gray
from wavelab.wavelets import _catalogue
from wavelab.wavelets._values import expansion
from wavelab.wavelets._wavelet import Wavelet

__all__ = ["PacketBasis", "PacketTree", "packets"]

MODE = "periodization"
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
    samples, w, sampling = admit(x, ndim=1), _catalogue.wavelet(wavelet), sampling_of(x, fs)
    admit_axes(samples.shape, None, 1)
    level = admit_level(level, len(samples), w, MODE)
    require_memory(
        (sum(node_length(len(samples), depth) << depth for depth in range(level + 1)),),
        samples.itemsize,
        f"a packet tree of {len(samples)} samples and {level} levels",
        "Give a smaller level, or a shorter piece of the signal.",
    )
    levels = [frozen(samples[None].copy())]
    for _ in range(level):
        children = np.stack(analyze(levels[-1], w, MODE, -1), axis=1)
        levels.append(frozen(children.reshape(-1, children.shape[-1])))
    return PacketTree(w, sampling, tuple(levels))


def node_length(length: Any, depth: Any) -> Any:
    """How many coefficients a node at this depth has, for a signal of this length."""
    return -(-length >> depth)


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
    >>> wl.packets(wl.data.chirp(256), "db2", level=3)
    PacketTree(db2, 256 samples, 3 levels)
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
        """The nodes of one depth, in "natural" or "frequency" order.

        Examples
        --------
        >>> wl.packets(range(8)).nodes(2, "frequency")
        [(2, 0), (2, 1), (2, 3), (2, 2)]
        """
        return [(int(depth), n) for n in self._numbers(depth, order).tolist()]

    def coefficients(self, depth: int, order: str = "natural") -> Array:
        """All nodes of one depth as the rows of a new array, in "natural" or "frequency" order.

        Examples
        --------
        >>> wl.packets([1, 5, 4, 6]).coefficients(2, "frequency").ravel()
        array([ 8., -2., -1., -3.])
        """
        numbers = self._numbers(depth, order)
        return self._levels[depth][numbers]

    def _numbers(self, depth: int, order: str) -> Array:
        numbers = np.arange(2 ** whole(depth, "depth", 0, self.level))
        return numbers if choose(order, ORDERS, "order") == "natural" else gray(numbers)

    def band(self, depth: int, n: int, fs: float | None = None) -> tuple[float, float]:
        """The lowest and highest frequency of a node's band. Short filters leak well beyond it.

        Examples
        --------
        >>> wl.packets(range(8)).band(3, 4, fs=128)
        (56.0, 64.0)
        """
        depth, n = _best_basis.admit_node((depth, n), self.level)
        width = (self.sampling if fs is None else sampling_of(None, fs)).fs / 2 ** (depth + 1)
        return band_position(n) * width, (band_position(n) + 1) * width

    def basis(self, nodes: Iterable[Node] | int | str) -> "PacketBasis":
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

    def best_basis(
        self, cost: Cost = "entropy", *, threshold: float | None = None
    ) -> "PacketBasis":
        """The cheapest of all bases of the tree. A tie goes to the node that is not split.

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

    def _pick(self, nodes: list[Node]) -> "PacketBasis":
        values = np.concatenate([self._levels[depth][n] for depth, n in nodes])
        return PacketBasis(self, frozen(np.array(nodes)), frozen(values))

    def inverse(self) -> Array:
        """The signal, rebuilt from the deepest nodes.

        Examples
        --------
        >>> wl.packets([1, 2, 3, 4, 5]).inverse()
        array([1., 2., 3., 4., 5.])
        """
        return self.basis(self.level).inverse()

    def component(self, depth: int, n: int) -> Array:
        """The part of the signal that one node holds. The parts of a basis add up to the signal.

        Examples
        --------
        >>> wl.packets([1, 5, 4, 6]).component(1, 0)
        array([3., 3., 5., 5.])
        """
        part = self[depth, n].copy()
        for above in reversed(range(depth)):
            low, high = (0 * part, part) if n % 2 else (part, 0 * part)
            part, n = synthesize(low, high, self.wavelet, MODE, -1, len(self[above, 0])), n // 2
        return part

    def __repr__(self) -> str:
        levels = f"{self.level} level{'s' * (self.level != 1)}"
        return f"PacketTree({self.wavelet.name}, {len(self[0, 0])} samples, {levels})"


@dataclass(frozen=True, eq=False, repr=False)
class PacketBasis:
    """A signal's coefficients in one basis of its `tree`. ``basis[depth, n]`` is those of one node.

    Examples
    --------
    >>> wl.packets(range(8)).basis([(1, 0), (2, 2), (2, 3)])
    PacketBasis(haar, 8 samples, nodes (1, 0), (2, 2), (2, 3))
    """

    tree: PacketTree
    _nodes: Array
    _values: Array

    @property
    def nodes(self) -> list[Node]:
        """The pairs (depth, n), from left to right in the tree."""
        return [(depth, n) for depth, n in self._nodes.tolist()]

    @property
    def sampling(self) -> Sampling:
        return self.tree.sampling

    def _edges(self) -> Array:
        lengths = node_length(len(self.tree[0, 0]), self._nodes[:, 0])
        return np.concatenate([[0], np.cumsum(lengths)])

    def _by_depth(self) -> dict[int, tuple[Array, Array]]:
        """For each depth in use, the numbers of its nodes and their coefficients as rows."""
        (depths, numbers), starts, groups = self._nodes.T, self._edges()[:-1], {}
        for depth in np.unique(depths).tolist():
            places = starts[depths == depth, None] + np.arange(len(self.tree[depth, 0]))
            groups[depth] = numbers[depths == depth], frozen(self._values[places])
        return groups

    def __getitem__(self, node: Node) -> Array:
        node = _best_basis.admit_node(node, self.tree.level)
        found = np.flatnonzero((self._nodes == node).all(axis=1))
        if not found.size:
            raise ValueError(f"node {node} is not in this basis. Pick one of basis.nodes.")
        return self._values[slice(*self._edges()[found[0] : found[0] + 2])]

    def to_array(self) -> Array:
        """All coefficients in a new array, node after node.

        Examples
        --------
        >>> wl.packets([1, 5, 4, 6]).basis(2).to_array()
        array([ 8., -2., -3., -1.])
        """
        return self._values.copy()

    def from_array(self, values: Any) -> "PacketBasis":
        """The same basis with other coefficients, laid out as by `to_array`.

        Examples
        --------
        >>> wl.packets([1, 5, 4, 6]).basis(2).from_array([8, 0, 0, 0]).inverse()
        array([4., 4., 4., 4.])
        """
        given = admit(values, name="values", ndim=1)
        if len(given) != len(self._values):
            raise ValueError(
                f"this basis has {len(self._values)} coefficients, and got {len(given)}. "
                "Give one value for each entry of basis.to_array()."
            )
        return replace(self, _values=frozen(given.copy()))

    def map(self, f: Callable[[Array], Any]) -> "PacketBasis":
        """The same basis with `f` applied to the array of all coefficients.

        Examples
        --------
        >>> wl.packets([1, 5, 4, 6]).basis(2).map(lambda c: c * (abs(c) > 2.5)).inverse()
        array([2.5, 5.5, 2.5, 5.5])
        """
        return self.from_array(f(self.to_array()))

    def cost(self, cost: Cost = "entropy", *, threshold: float | None = None) -> float:
        """What this basis costs. The costs are those of `PacketTree.best_basis`.

        Examples
        --------
        >>> round(wl.packets([1, 5, 4, 6]).basis(2).cost("l1"), 9)
        14.0
        """
        price = _best_basis.pricer(cost, threshold, _best_basis.norm_of(self.tree[0, 0]))
        return float(sum(price(rows).sum() for _, rows in self._by_depth().values()))

    def inverse(self) -> Array:
        """The signal that these coefficients stand for.

        Examples
        --------
        >>> wl.packets([1, 2, 3, 4, 5]).best_basis().inverse()
        array([1., 2., 3., 4., 5.])
        """
        groups = self._by_depth()
        numbers, rows = groups[max(groups)]
        for depth in reversed(range(max(groups))):
            length = len(self.tree[depth, 0])
            rows = synthesize(rows[0::2], rows[1::2], self.tree.wavelet, MODE, -1, length)
            numbers = numbers[0::2] // 2
            if depth in groups:
                numbers, rows = map(
                    np.concatenate, zip((numbers, rows), groups[depth], strict=True)
                )
                order = np.argsort(numbers)
                numbers, rows = numbers[order], rows[order]
        return rows[0].copy()

    def series(self, t: Any) -> Any:
        """The packet series Σ a_k 2^(j/2) W_n(2^j t − k) / √M over the nodes, at any points `t`.

        The M samples fill 0 ≤ t < 1, the series has period 1, and 2^j = M / 2^depth. This is (31)
        of Luhanga and Luhanga. With Haar it is the staircase through the samples. A filter of L
        taps has each W_n moved L/2 − 1 to the left, as periodization centres it.

        Examples
        --------
        >>> wl.packets([1, 5, 4, 6]).best_basis().series([0.1, 0.3, 0.99])
        array([1., 5., 6.])
        """
        points, w = admit(t, name="t", real=True, scalar=True), self.tree.wavelet
        # The two-scale relations turn the series into Σ f_k φ(M t − k), which has far fewer terms.
        samples, taps = self.inverse(), len(w.rec_lo)
        places = points.astype(float) % 1 * len(samples)
        return expansion(w, "phi", np.pad(samples, taps, "wrap"), places, first=1 - 3 * taps // 2)

    def __repr__(self) -> str:
        count = len(self._nodes)
        nodes = f"nodes {str(self.nodes)[1:-1]}" if count <= 6 else f"{count} nodes"
        return f"PacketBasis({self.tree.wavelet.name}, {len(self.tree[0, 0])} samples, {nodes})"
