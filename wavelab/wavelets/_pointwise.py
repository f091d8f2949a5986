"""φ, ψ and their derivatives at any real x, from the filter alone.

With the mask c_k = √2 h_k on 0, ..., L and v(t) = (φ(t), φ(t + 1), ..., φ(t + L − 1)), the
two-scale relation reads v((t + b)/2) = T_b v(t), where T_b[m, n] = c_{2m − n + b}. A float is a
dyadic rational, t = 0.b_1 b_2 ... b_k in binary, so v(t) = T_{b_1} ... T_{b_k} v(0) with no
truncation, and v(0) is the fixed vector of T_0. This is the branch method with memory (Stachura
and Hunter, §4) in the matrix form of Daubechies and Lagarias.

Dividing the mask by (1 + z)/2 gives the mask of a function u with φ′(x) = u(x) − u(x − 1).
"""

import itertools
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, Protocol

import numpy as np

from wavelab._inputs import Array, admit_points, as_precise, frozen, switch, whole

_CHUNK = 2**15  # numbers carried through the digits together, few enough to stay in the cache
_LONGEST_PERIOD = 6


class FilterBank(Protocol):
    """All that the values ask of a `Wavelet`, which calls on this module for its φ and ψ."""

    @property
    def name(self) -> str: ...
    @property
    def _filters(self) -> Array: ...
    def __hash__(self) -> int: ...


def masks(w: FilterBank, dual: bool = False) -> tuple[Array, Array]:
    """√2 h and √2 g: the weights of φ(2x − k), k = 0, 1, ..., in φ(x) and in ψ(x)."""
    low, high = w._filters[:2, ::-1] if switch(dual, "dual") else w._filters[2:]
    # In floats √2 h is a hair off, and the box would not be exactly 1.
    half_sum = np.sum(low) / 2
    return low / half_sum, high / half_sum


def refine(weights: Array, mask: Array) -> Array:
    """The weights on the next finer scale: zeros are put between them, and the mask applied."""
    spread = np.zeros(2 * len(weights) - 1, weights.dtype)
    spread[::2] = weights
    return np.convolve(spread, mask)


def transitions(mask: Array) -> Array:
    """T_0 and T_1, for a mask of numbers of any kind."""
    size = len(mask) - 1
    b, m, n = np.ogrid[:2, :size, :size]
    index = 2 * m - n + b
    return np.where((index >= 0) & (index <= size), mask[index.clip(0, size)], 0)


@dataclass(frozen=True, eq=False)
class Refinable:
    """A solution of a two-scale relation that has point values, on [start, start + L]."""

    start: int
    steps: Array  # T_0 and T_1
    at_integers: Array  # v(0)

    def rows(self, weights: Array, cells: Array) -> Array:
        """For each cell n, a column r with Σ_k weights[k] φ(n + t − k) = r · v(t) on [0, 1)."""
        shifts = cells - self.start - np.arange(len(self.at_integers))[:, None]
        held = (shifts >= 0) & (shifts < len(weights))
        return np.where(held, weights.take(shifts, mode="clip"), 0)

    def series(self, weights: Array, x: Array, first: int = 0) -> Array:
        """Σ_k weights[k] φ(x − first − k) at each of the points x, a flat array."""
        size = len(self.at_integers)
        values = np.zeros(len(x), weights.dtype)
        left = first + self.start
        inside = np.flatnonzero((x >= left) & (x < left + len(weights) - 1 + size))
        count = max(_CHUNK // size, 512)
        for begin in range(0, len(inside), count):
            chunk = inside[begin : begin + count]
            cells = np.floor(x[chunk])
            # Just below zero, the fractional part would round up to 1.
            fractions = np.minimum(x[chunk] - cells, 1 - 2.0**-53)
            rows = self.rows(weights, cells.astype(np.int64) - first)
            values[chunk] = self._follow_digits(rows, fractions)
        return values

    def _follow_digits(self, rows: Array, t: Array) -> Array:
        if len(rows) == 1:
            return rows[0]
        both = np.hstack([self.steps[0].T, self.steps[1].T])
        values, waiting = np.empty(len(t), rows.dtype), np.arange(len(t))
        while len(t):
            going = t > 0
            if not going.all():
                values[waiting[~going]] = self.at_integers @ rows[:, ~going]
                rows, t, waiting = rows[:, going], t[going], waiting[going]
            t, digit = np.modf(2 * t)
            # Each column meets T_0 or T_1 and leaves zeros for the other: one product for all.
            rows = both @ (np.array([1 - digit, digit])[:, None] * rows).reshape(2 * len(rows), -1)
        return values


def _without_a_box(mask: Array) -> Array | None:
    """The mask divided by (1 + z)/2, or None if that leaves a remainder."""
    size = len(mask) - 1
    averaging = (np.eye(size + 1, size) + np.eye(size + 1, size, -1)) / 2
    quotient = np.linalg.lstsq(averaging, mask)[0]
    divides = np.abs(averaging @ quotient - mask).max() < 1e-6 * np.abs(mask).max()
    return quotient if divides else None


def _is_continuous(mask: Array) -> bool:
    """Whether differences of neighbouring values die away along every short period of digits.

    They must do so along every sequence of digits, so a refusal is a proof. For the wavelets in
    use the worst sequence has a short period, so an acceptance is right as well.
    """
    quotient = _without_a_box(mask)
    if quotient is None or len(quotient) == 1:
        return False
    steps = transitions(np.append(quotient / 2, 0))
    for length in range(1, _LONGEST_PERIOD + 1):
        for digits in itertools.product((0, 1), repeat=length):
            if all(digits < digits[i:] + digits[:i] for i in range(1, length)):
                product = reduce(np.matmul, steps[list(digits)])
                if np.abs(np.linalg.eigvals(product)).max() > 1 - 1e-7:
                    return False
    return True


@lru_cache(maxsize=256)
def refinable(w: FilterBank, dual: bool = False, derivative: int = 0) -> Refinable:
    """The function whose backward difference of order `derivative` is that derivative of φ."""
    low = masks(w, dual)[0]
    start = int(np.flatnonzero(low)[0])
    mask: Array | None = np.trim_zeros(low)
    for order in range(derivative + 1):
        if order and mask is not None:
            mask = _without_a_box(mask) if len(mask) > 2 else None
        if mask is None or (len(mask) != 2 and not _is_continuous(mask)):
            raise ValueError(_no_values(w, dual, order))
    assert mask is not None
    steps, at_integers = transitions(mask), np.ones(1)
    if len(mask) > 2:
        # φ is 0 at its left end. One equation follows from the rest, and Σφ(n) = 1 replaces it.
        system = (steps[0] - np.eye(len(mask) - 1))[1:, 1:]
        pivot = np.argmax(np.abs(mask[1:-1]))
        system[pivot] = 1
        at_integers = np.append(0, np.linalg.solve(system, np.eye(len(system))[pivot]))
    return Refinable(start, frozen(steps), frozen(at_integers))


def _no_values(w: FilterBank, dual: bool, order: int) -> str:
    functions = f"the {'dual ' * dual}φ and ψ of {w.name}"
    if order:
        return (
            f"{functions} are too rough to have a derivative of order {order}. "
            f"Ask for derivative={order - 1} at most, or take a longer wavelet of the family."
        )
    return (
        f"{functions} are not continuous, and have no point values. Take a smoother wavelet, or "
        f"watch the cascade fail to settle with wl.cascade(wavelet, 8{', dual=True' * dual})."
    )


def expansion(
    w: FilterBank,
    function: str,
    weights: Array,
    x: Any,
    *,
    j: int = 0,
    first: int = 0,
    dual: bool = False,
    derivative: int = 0,
) -> Any:
    """Σ_k weights[k] f(2^j x − first − k), or a derivative of it, where f is "phi" or "psi"."""
    points = admit_points(x)
    dual, derivative = switch(dual, "dual"), whole(derivative, "derivative", 0)
    shape = refinable(w, dual, derivative)
    if function == "psi":
        weights, j, first = refine(weights, masks(w, dual)[1]), j + 1, 2 * first
    for _ in range(derivative):
        weights = np.convolve(weights, [2.0**j, -(2.0**j)])
    with np.errstate(over="ignore"):  # a point that overflows lies outside every support
        stretched = np.ldexp(points.ravel().astype(float), j)
    values = as_precise(shape.series(weights, stretched, first).reshape(points.shape), points)
    return values if values.ndim else values.item()


def evaluate(
    w: FilterBank, function: str, x: Any, *, dual: bool = False, derivative: int = 0
) -> Any:
    """φ or ψ of a compact wavelet at x. At a jump it takes the value on the right."""
    return expansion(w, function, np.ones(1), x, dual=dual, derivative=derivative)
