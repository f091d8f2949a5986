"""The branch method: one value of a Daubechies φ (Stachura and Hunter, §4).

With c_l = √2 h_l, the two-scale relation takes one binary digit off the argument,

    φ(i / 2^j) = Σ_l c_l φ(i / 2^(j − 1) − l),

so j rounds of it end at the integers, where φ is an eigenvector. The arguments of one round
differ by whole numbers. At most 2N − 1 of them lie in the support, and with memory (Remark 4.2)
a round is one product with T_0 or T_1.
"""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from wavelab._inputs import Array, switch, whole
from wavelab.wavelets._catalogue import MOST_MOMENTS, wavelet
from wavelab.wavelets._pointwise import masks, refinable, transitions
from wavelab.wavelets.filters._daubechies import daubechies_filter

_MOST_EVALUATIONS = 300_000
_DEEPEST = 100_000

# Table 1. For θ² = 3, and for θ² = 5 + 2√10, every c_l is a polynomial in θ. Each entry holds
# θ^degree in lower powers, then a common denominator, then the numerator of each c_l.
_ALGEBRAIC: dict[int, tuple[list[int], int, list[list[int]]]] = {
    1: ([1], 1, [[1], [1]]),
    2: ([3, 0], 4, [[1, 1], [3, 1], [3, -1], [1, -1]]),
    3: (
        [15, 0, 10, 0],
        32,
        [[-3, 2, 1], [5, 6, 1], [30, 4, -2], [30, -4, -2], [5, -6, 1], [-3, -2, 1]],
    ),
}


def branch(i: int, j: int, N: int = 2, *, exact: bool = False, digits: int | None = None) -> Any:
    """φ(i / 2^j) of the Daubechies wavelet with N vanishing moments, by the branch method.

    The work grows in proportion to j, and `i` may have any number of digits. For other wavelets,
    or for many points at once, use `Wavelet.phi`.

    Parameters
    ----------
    i, j : int
    N : int
        The wavelet is "dbN", or Daub2N.
    exact : bool
        Give the algebraic number, as a SymPy expression. For N ≤ 3.
    digits : int, optional
        Give a SymPy float with this many significant digits. For N ≤ 64.

    Examples
    --------
    >>> round(wl.branch(13, 3), 7)
    0.0167468
    >>> wl.branch(13, 3, exact=True)
    1/8 - sqrt(3)/16
    >>> wl.branch(1, 0, digits=30)
    1.36602540378443864676372317075

    Each round is the two-scale relation, for all the values that the next round needs:

    >>> c = np.sqrt(2) * wl.wavelet("db2").rec_lo
    >>> print(round(sum(c[l] * wl.branch(13 - 4 * l, 2) for l in range(4)), 7))
    0.0167468
    """
    i, j, N = _lowest_terms(i, j, N, MOST_MOMENTS if digits is None else 64)
    if switch(exact, "exact") and digits is not None:
        raise ValueError("both exact and digits are given. Ask for one of them.")
    if not 0 <= i < (2 * N - 1) << j:
        i, j = 2 * N - 1, 0
    if exact:
        return _exact(i, j, N)
    if digits is not None:
        return _to_digits(i, j, N, whole(digits, "digits", 1))
    phi = refinable(wavelet(f"db{N}"))

    # values is φ(t), φ(t + 1), ...; each round puts one more binary digit of i in front of t.
    T, values = phi.steps, phi.at_integers
    for place in range(j):
        values = T[(i >> place) & 1] @ values
    return float(np.append(values, 0)[i >> j])


def _lowest_terms(i: int, j: int, N: int, highest: int) -> tuple[int, int, int]:
    x = whole(i, "i") / Fraction(2) ** whole(j, "j", -_DEEPEST, _DEEPEST)
    return x.numerator, x.denominator.bit_length() - 1, whole(N, "N", 1, highest)


def _climb(steps: Array, values: Array, i: int, j: int) -> Array:
    """The loop of `branch`, for whole numbers or numbers of many digits."""
    for place in range(j):
        values = steps[(i >> place) & 1] @ values
    return values


@cache
def _integer_system(N: int) -> tuple[Array, Array, int]:
    """T_0, T_1 and v(0) with each number spelled out in powers of θ, and v(0)'s denominator."""
    import sympy

    top_power, denominator, numerators = _ALGEBRAIC[N]
    degree, size = len(top_power), 2 * N - 1
    times_theta = np.eye(degree, k=-1, dtype=int)
    times_theta[:, -1] = top_power
    steps: Any = sum(
        np.kron(transitions(mask), np.linalg.matrix_power(times_theta, power))
        for power, mask in enumerate(np.array(numerators).T)
    )
    system = steps[0] - denominator * np.eye(size * degree, dtype=int)
    system[:degree] = np.tile(np.eye(degree, dtype=int), size)  # Σφ(n) = 1
    solution = sympy.Matrix(system).inv()[:, 0]
    common = int(sympy.lcm([value.q for value in solution]))
    return steps.astype(object), np.array([int(v * common) for v in solution], object), common


def _exact(i: int, j: int, N: int) -> Any:
    import sympy

    if N not in _ALGEBRAIC:
        raise ValueError(f"exact values are for N ≤ 3, and N is {N}. Ask for digits=50 instead.")
    steps, at_integers, common = _integer_system(N)
    square = 5 + 2 * sympy.sqrt(10) if N == 3 else 3
    numerators = _climb(steps, at_integers, i, j).reshape(2 * N - 1, -1)[i >> j :][:1].ravel()
    below = common * _ALGEBRAIC[N][1] ** j
    terms = [sympy.Rational(n, below) * square ** (p // 2) for p, n in enumerate(numerators)]
    return sympy.Add(*terms[::2]) + sympy.Add(*terms[1::2]) * sympy.sqrt(square)


@lru_cache(maxsize=16)
def _precise_system(N: int, digits: int) -> tuple[Array, Array]:
    import mpmath

    with mpmath.workdps(digits):
        steps = transitions(np.array(daubechies_filter(N, digits)) * mpmath.sqrt(2))
        system = (steps[0] - np.eye(2 * N - 1, dtype=int))[1:, 1:]
        system[0] = 1  # Σφ(n) = 1
        inner = mpmath.lu_solve(system.tolist(), [1] + [0] * (2 * N - 3))
        return steps, np.array([0, *inner], object)


def _to_digits(i: int, j: int, N: int, digits: int) -> Any:
    import mpmath
    import sympy

    if N == 1 or not 0 < i < (2 * N - 1) << j:
        return sympy.Float(int(N == 1 and i >> j == 0), digits)
    # Digits cancel in the tails and near a zero of φ, so add more until two runs agree.
    guard, before = 10 + 3 * N, mpmath.inf
    while True:
        with mpmath.workdps(digits + guard):
            value = _climb(*_precise_system(N, digits + guard), i, j)[i >> j]
            if abs(value - before) < abs(value) / 10 ** (digits + 1):
                return sympy.Float(value, digits)
        if guard > 100 + 4 * N * N + 4 * j:
            return sympy.Float(0, digits)  # nothing but rounding, as at 3/2 for db2
        guard, before = 2 * guard, value


class Node(NamedTuple):
    """One evaluation: φ(x) = Σ c_l · (the value of node n), over the pairs (l, n) in `branches`."""

    x: Fraction
    depth: int
    value: float
    branches: tuple[tuple[int, int], ...]


@dataclass(frozen=True, repr=False)
class BranchTree:
    """Every evaluation of φ that the branch method makes on its way to one value.

    Attributes
    ----------
    nodes : tuple
        The root, then each round from left to right. A node has `x` (a Fraction), `depth`,
        `value`, and `branches`: pairs of a filter index and the position in `nodes` of a child.
        Branches that end outside the support or on its edge are zero, and are left out.
    N : int
    memory : bool
        Whether a value met twice is one node, or is worked out again.
    """

    nodes: tuple[Node, ...]
    N: int
    memory: bool

    @property
    def value(self) -> float:
        """φ at the root."""
        return self.nodes[0].value

    @property
    def evaluations(self) -> int:
        """How many values of φ were worked out or looked up, the root included."""
        return len(self.nodes)

    def __repr__(self) -> str:
        return (
            f"BranchTree(db{self.N}, φ({float(self.nodes[0].x):.8g}) = {self.value:.8g}, "
            f"{self.evaluations} evaluations with{'' if self.memory else 'out'} memory)"
        )


def branch_tree(i: int, j: int, N: int = 2, *, memory: bool = True) -> BranchTree:
    """Run the branch method for φ(i / 2^j) node by node, and keep its tree.

    Without `memory` this is the paper's Algorithm 1, whose work grows like N^j. A tree of more
    than 300,000 evaluations is refused before it is started. `wl.plot.branch_tree` draws one.

    Examples
    --------
    >>> wl.branch_tree(13, 3, memory=False)
    BranchTree(db2, φ(1.625) = 0.016746825, 18 evaluations without memory)
    >>> wl.branch_tree(13, 3).evaluations
    9
    """
    i, j, N = _lowest_terms(i, j, N, MOST_MOMENTS)
    memory = switch(memory, "memory")
    w = wavelet(f"db{N}")
    mask, at_integers = masks(w)[0].tolist(), refinable(w).at_integers.tolist()

    def children(top: int, left: int) -> list[tuple[int, int]]:
        """The branches (l, numerator) of φ(top / 2^left) that stay in the support."""
        shifted = [(l, top - (l << (left - 1))) for l in range(2 * N if left else 0)]
        return [(l, n) for l, n in shifted if (N > 1) <= n < (2 * N - 1) << (left - 1)]

    calls, total = Counter([i]), 1
    for left in range(j, 0, -1):
        above, calls = calls, Counter()
        for top, count in above.items():
            calls.update({n: count for _, n in children(top, left)})
        total += len(calls) if memory else calls.total()
    if total > _MOST_EVALUATIONS:
        raise ValueError(
            f"depth {j} would take {Decimal(total):.3g} evaluations, and the limit is "
            f"{_MOST_EVALUATIONS:,}. Use {'' if memory else 'memory=True, or '}wl.branch."
        )

    pending, links, row = [], [], [i]
    for left in range(j, -1, -1):
        pending += [(top, left) for top in row]
        branches = [children(top, left)[::-1] for top in row]
        row = [n for pairs in branches for _, n in pairs]
        row = sorted(set(row)) if memory else row
        place = {n: p for p, n in enumerate(row, len(pending))}
        fresh = iter(range(len(pending), total))
        for pairs in branches:
            links.append(tuple((l, place[n] if memory else next(fresh)) for l, n in pairs))

    nodes: list[Any] = [None] * total
    for p in reversed(range(total)):
        top, left = pending[p]
        value = sum((mask[l] * nodes[child].value for l, child in links[p]), 0.0)
        if left == 0 and 0 <= top < 2 * N - 1:
            value = at_integers[top]
        nodes[p] = Node(Fraction(top, 1 << left), j - left, value, links[p])
    return BranchTree(tuple(nodes), N, memory)
