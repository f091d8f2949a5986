"""A signal in one basis of its packet tree, and the way back to the samples.

The two children of a node hold all that it held, so merging siblings from the deepest level up
ends at the root, whichever admissible set of nodes it starts from.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit_points, as_precise, checked_results, frozen
from wavelab.data._signal import Sampling
from wavelab.transforms._editable import Editable
from wavelab.transforms.filter_bank._step import synthesize
from wavelab.transforms.packets import _best_basis
from wavelab.transforms.packets._best_basis import Cost, Node
from wavelab.transforms.packets._nodes import MODE, PacketNodes, node_length
from wavelab.wavelets._pointwise import expansion


@dataclass(frozen=True, eq=False, repr=False)
class PacketBasis(Editable):
    """A signal's coefficients in one basis of its `tree`. ``basis[depth, n]`` is those of one node.

    `coefficients` and `to_array` hold them all, node after node.

    Examples
    --------
    >>> wl.packets(range(8)).basis([(1, 0), (2, 2), (2, 3)])
    PacketBasis(haar, 8 samples, nodes (1, 0), (2, 2), (2, 3))
    >>> basis = wl.packets([1, 5, 4, 6]).basis(2)
    >>> basis.to_array(), round(basis.cost("l1"), 9)
    (array([ 8., -2., -3., -1.]), 14.0)
    >>> basis.map(lambda c: c * (abs(c) > 2.5)).inverse()
    array([2.5, 5.5, 2.5, 5.5])
    >>> basis.series([0.1, 0.3, 0.99])
    array([1., 5., 6.])
    """

    tree: PacketNodes
    coefficients: Array
    _nodes: Array

    @property
    def nodes(self) -> list[Node]:
        """The pairs (depth, n), from left to right in the tree."""
        return [(depth, n) for depth, n in self._nodes.tolist()]

    @property
    def sampling(self) -> Sampling:
        return self.tree.sampling

    def _edges(self) -> Array:
        lengths = node_length(self.tree._length(0), self._nodes[:, 0])
        return np.concatenate([[0], np.cumsum(lengths)])

    def _by_depth(self) -> dict[int, tuple[Array, Array]]:
        """For each depth in use, the numbers of its nodes and their coefficients as rows."""
        (depths, numbers), starts, groups = self._nodes.T, self._edges()[:-1], {}
        values = np.moveaxis(self.coefficients, self.tree._axis, -1)
        for depth in np.unique(depths).tolist():
            places = starts[depths == depth, None] + np.arange(self.tree._length(depth))
            groups[depth] = (
                numbers[depths == depth],
                frozen(np.moveaxis(values[..., places], -2, 0)),
            )
        return groups

    def __getitem__(self, node: Node) -> Array:
        node = _best_basis.admit_node(node, self.tree.level)
        found = np.flatnonzero((self._nodes == node).all(axis=1))
        if not found.size:
            raise ValueError(f"node {node} is not in this basis. Pick one of basis.nodes.")
        run = slice(*self._edges()[found[0] : found[0] + 2])
        return self.coefficients[*[slice(None)] * self.tree._axis, run]

    def cost(self, cost: Cost = "entropy", *, threshold: float | None = None) -> float:
        """What this basis costs. The costs are those of `PacketTree.best_basis`."""
        price = _best_basis.pricer(cost, threshold, _best_basis.norm_of(self.tree[0, 0]))
        return float(sum(price(rows).sum() for _, rows in self._by_depth().values()))

    def inverse(self) -> Array:
        """The signal that these coefficients stand for."""
        with checked_results() as result:
            result.append(self._merged())
        return result[0]

    def _merged(self) -> Array:
        groups = self._by_depth()
        numbers, rows = groups[max(groups)]
        for depth in reversed(range(max(groups))):
            length = self.tree._length(depth)
            rows = synthesize(rows[0::2], rows[1::2], self.tree.wavelet, MODE, -1, length)
            numbers = numbers[0::2] // 2
            if depth in groups:
                numbers, rows = map(
                    np.concatenate, zip((numbers, rows), groups[depth], strict=True)
                )
                order = np.argsort(numbers)
                numbers, rows = numbers[order], rows[order]
        return self.tree._outward(rows[0]).copy()

    def series(self, t: Any) -> Any:
        """The packet series Σ a_k 2^(j/2) W_n(2^j t − k) / √M over the nodes, at any points `t`.

        The M samples fill 0 ≤ t < 1, the series has period 1, and 2^j = M / 2^depth. This is (31)
        of Luhanga and Luhanga. With Haar it is the staircase through the samples. A filter of L
        taps has each W_n moved L/2 − 1 to the left, as periodization centres it. It must be finite.
        """
        self.tree._require_one_signal("the series")
        points, w = admit_points(t, "t"), self.tree.wavelet
        # The two-scale relations turn the series into Σ f_k φ(M t − k), which has far fewer terms.
        samples, taps = self.inverse(), len(w.rec_lo)
        places = points.astype(float) % 1 * len(samples)
        values = expansion(w, "phi", np.pad(samples, taps, "wrap"), places, first=1 - 3 * taps // 2)
        return as_precise(values, samples)

    def __repr__(self) -> str:
        count = len(self._nodes)
        nodes = f"nodes {str(self.nodes)[1:-1]}" if count <= 6 else f"{count} nodes"
        return f"PacketBasis({self.tree.wavelet.name}, {self.tree._size} samples, {nodes})"
