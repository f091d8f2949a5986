"""Which sets of packet nodes are bases, and which of them is cheapest.

Node (depth, n) stands for the interval [n, n + 1) / 2^depth, and its children for the two halves.
A set of nodes is a basis, or is *admissible*, when its intervals tile [0, 1).

If the cost of a basis is the sum of the costs of its nodes, the best that can be done at or below
a node is min(its own cost, the best of its left child + the best of its right child). This is the
search of R. R. Coifman and M. V. Wickerhauser, "Entropy-based algorithms for best basis
selection", IEEE Transactions on Information Theory 38(2), 1992.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, choose, positive, whole

Node = tuple[int, int]
Cost = str | Callable[[Array], Any]

COSTS = ("entropy", "l1", "log-energy", "threshold")


def admit_node(node: Any, level: int) -> Node:
    """Return `node` as a pair of ints that lies in a tree of this many levels."""
    if isinstance(node, str) and set(node) <= {"a", "d"}:
        number = int("0" + node.replace("a", "0").replace("d", "1"), 2)
        raise TypeError(f"{node!r} is a path. Give the node as the pair {(len(node), number)}.")
    try:
        depth, n = node
    except (TypeError, ValueError):
        raise TypeError(
            f"{node!r} is not a node. Give a pair (depth, n), such as (1, 0)."
        ) from None
    depth = whole(depth, f"the depth of node ({depth}, {n})", 0, level)
    return depth, whole(n, f"n in node ({depth}, {n})", 0, 2**depth - 1)


def admissible(nodes: Any, level: int) -> list[Node]:
    """Return the nodes from left to right, or name those that overlap or are missing."""
    if not np.iterable(nodes):
        raise TypeError(f"nodes is {nodes!r}. Give a list of pairs (depth, n), or a depth.")
    pairs = [admit_node(node, level) for node in nodes]
    pairs.sort(key=lambda node: (node[1] << (level - node[0]), node[0]))
    overlaps, missing, covered, last = [], [], 0, (0, 0)
    for depth, n in pairs:
        start = n << (level - depth)
        if start < covered:
            inside = "is given twice" if (depth, n) == last else f"lies inside {last}"
            overlaps.append(f"{(depth, n)} {inside}")
        else:
            missing += _cover(covered, start, level)
            covered, last = (n + 1) << (level - depth), (depth, n)
    missing += _cover(covered, 2**level, level)
    faults = [f"{_some(overlaps)}: keep one of each such pair."] if overlaps else []
    faults += [f"They leave a gap: add {_some(missing)}."] if missing else []
    if faults:
        raise ValueError(f"these nodes are not a basis. {' '.join(faults)}")
    return pairs


def _cover(start: int, stop: int, level: int) -> list[Node]:
    """The fewest nodes that cover the deepest nodes from `start` up to `stop`."""
    nodes = []
    while start < stop:
        height = (stop - start).bit_length() - 1
        while start % 2**height:
            height -= 1
        nodes.append((level - height, start >> height))
        start += 2**height
    return nodes


def _some(items: Sequence[Any]) -> str:
    return ", ".join(map(str, items[:8])) + (f" and {len(items) - 8} more" if items[8:] else "")


def norm_of(samples: Array) -> float:
    """The Euclidean norm, free of overflow and underflow, or 1 for a signal of zeros."""
    peak = float(np.abs(samples).max())
    return peak * float(np.linalg.norm(samples / peak)) if peak else 1.0


def pricer(cost: Cost, threshold: float | None, norm: float) -> Callable[[Array], Array]:
    """The function that gives the cost of each row of coefficients, for a signal of this norm."""
    name = None if callable(cost) else choose(cost, COSTS, "cost")
    if (name == "threshold") != (threshold is not None):
        raise ValueError(
            "the threshold cost counts the coefficients above a size, and only it takes one. "
            "Give both, as in cost='threshold', threshold=0.1, or neither."
        )
    if callable(cost):
        return lambda rows: np.array([_own_cost(cost, row) for row in rows])
    limit = 0.0 if threshold is None else positive(threshold, "threshold", zero=True)

    def price(rows: Array) -> Array:
        # What is within rounding error of zero counts as zero, or noise would choose the basis.
        floor = 4 * float(np.finfo(rows.dtype).eps) * norm
        size = np.abs(rows).reshape(len(rows), -1).astype(float, copy=False)
        size[size <= floor] = 0
        if name == "entropy":
            share = (size / norm) ** 2
            terms = -share * np.log(np.maximum(share, np.finfo(float).tiny))
        elif name == "log-energy":
            terms = 2 * np.log(np.maximum(size, floor))
        else:
            terms = size if name == "l1" else size > limit
        return terms.sum(axis=-1, dtype=float)

    return price


def _own_cost(cost: Callable[[Array], Any], row: Array) -> float:
    return float(admit(cost(row), name="the cost of a node", real=True, scalar=True).sum())


def search(costs: Sequence[Array], rounding: float) -> list[Node]:
    """The cheapest basis from left to right, where ``costs[depth][n]`` is the cost of a node.

    A node is split only if that saves more than the share `rounding` of its cost.
    """
    best, splits = costs[-1], [np.zeros(len(costs[-1]), bool)]
    for own in reversed(costs[:-1]):
        below = best[0::2] + best[1::2]
        splits.insert(0, below < own - rounding * np.abs(own))
        best = np.where(splits[0], below, own)
    leaves, waiting = [], [(0, 0)]
    while waiting:
        depth, n = waiting.pop()
        if splits[depth][n]:
            waiting += [(depth + 1, 2 * n + 1), (depth + 1, 2 * n)]
        else:
            leaves.append((depth, n))
    return leaves
