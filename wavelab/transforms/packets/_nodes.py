"""The nodes of a packet tree, and the band of frequencies that each one holds.

Downsampling mirrors the spectrum of a high-pass half, so the bands of one depth rise in the order
of the Gray code, and not in that of the nodes' numbers.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, checked_results, choose, whole
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms.filter_bank._step import synthesize
from wavelab.transforms.packets import _best_basis
from wavelab.transforms.packets._best_basis import Node
from wavelab.transforms.packets._walsh import gray
from wavelab.wavelets._wavelet import Wavelet

MODE = "periodization"
ORDERS = ("natural", "frequency")


def node_length(length: Any, depth: Any) -> Any:
    """How many coefficients a node at this depth has, for a signal of this length."""
    return -(-length >> depth)


def band_position(n: Any) -> Any:
    """The place of node `n` among the bands of its depth, lowest first: the inverse of `gray`."""
    for shift in (1, 2, 4, 8, 16):
        n = n ^ (n >> shift)
    return n


@dataclass(frozen=True, eq=False, repr=False)
class PacketNodes:
    """A packet tree as its bases see it. `PacketTree` adds the ways to pick one."""

    wavelet: Wavelet
    sampling: Sampling
    _levels: tuple[Array, ...]  # the nodes come first in each, and time last
    _axis: int = 0  # where the user has time

    def _outward(self, values: Array, leading: int = 0) -> Array:
        is_last = self._axis + leading == values.ndim - 1
        return values if is_last else np.moveaxis(values, -1, self._axis + leading)

    def _length(self, depth: int) -> int:
        return self._levels[depth].shape[-1]

    @property
    def _size(self) -> str:
        return " × ".join(map(str, self[0, 0].shape))

    def _require_one_signal(self, what: str) -> None:
        if self[0, 0].ndim > 1:
            raise ValueError(
                f"the tree is of an array of shape {self[0, 0].shape}, and {what} is for one "
                "signal. Give packets one row or column."
            )

    @property
    def level(self) -> int:
        """The greatest depth."""
        return len(self._levels) - 1

    def __getitem__(self, node: Node) -> Array:
        depth, n = _best_basis.admit_node(node, self.level)
        return self._outward(self._levels[depth][n])

    def nodes(self, depth: int, order: str = "natural") -> list[Node]:
        """The nodes of one depth, in "natural" or "frequency" order."""
        return [(int(depth), n) for n in self._numbers(depth, order).tolist()]

    def coefficients(self, depth: int, order: str = "natural") -> Array:
        """All nodes of one depth as the rows of a new array, in "natural" or "frequency" order."""
        numbers = self._numbers(depth, order)
        return self._outward(self._levels[depth][numbers], 1)

    def _numbers(self, depth: int, order: str) -> Array:
        numbers = np.arange(2 ** whole(depth, "depth", 0, self.level))
        return numbers if choose(order, ORDERS, "order") == "natural" else gray(numbers)

    def band(self, depth: int, n: int, *, fs: float | None = None) -> tuple[float, float]:
        """The lowest and highest frequency of a node's band. Short filters leak well beyond it."""
        depth, n = _best_basis.admit_node((depth, n), self.level)
        width = (self.sampling if fs is None else sampling_of(None, fs)).fs / 2 ** (depth + 1)
        return band_position(n) * width, (band_position(n) + 1) * width

    def component(self, depth: int, n: int) -> Array:
        """The part of the signal that one node holds. The parts of a basis add up to the signal."""
        part = self[depth, n].copy()
        with checked_results() as result:
            for above in reversed(range(depth)):
                low, high = (0 * part, part) if n % 2 else (part, 0 * part)
                part = synthesize(low, high, self.wavelet, MODE, self._axis, self._length(above))
                n //= 2
            result.append(part)
        return part
