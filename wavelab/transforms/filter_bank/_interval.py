"""One step of the transform on an interval (Jawerth and Sweldens, §11.3).

Away from the ends this is the usual step. The N approximations and N details nearest each end come
from the edge functions instead, so the step is an orthogonal matrix and n values give n.

An odd length has one detail fewer at its right end. That end then lies at another distance from the
last inner function than the dyadic one, so its later steps depend on the lengths met on the way.

The edge coordinates of a polynomial are not its samples. Preconditioning turns the N end samples
into them, by a triangular matrix that is not orthogonal: it is mild for symlets, and for dbN its
condition number grows about sixfold with each N.
"""

import numpy as np

from wavelab._inputs import Array
from wavelab.wavelets._wavelet import Wavelet
from wavelab.wavelets.filters._boundary_functions import Edge, edge, order_of, preconditioner


def deepest_level(n: int, w: Wavelet) -> int:
    """The most steps that `n` samples allow: each must leave room for the 2N edge functions."""
    shortest, level = 4 * order_of(w) - 1, 0
    if n < shortest:
        raise ValueError(
            f"{w.name} on the interval needs at least {shortest} samples, and there are {n}. "
            "Use a shorter wavelet, or another mode."
        )
    while n >= shortest:
        n, level = (n + 1) // 2, level + 1
    return level


def with_edge_coefficients(
    a: Array, d: Array, x: Array, w: Wavelet, axis: int, origin: int | None
) -> tuple[Array, Array]:
    """Turn the periodic step (a, d) of `x` into ⌈n/2⌉ approximations and ⌊n/2⌋ details.

    `origin` is the length before the first step.
    """
    n = x.shape[axis]
    edges = _edges(w, n, origin)
    d = np.moveaxis(np.moveaxis(d, axis, -1)[..., : n // 2], -1, axis)
    for right, end in enumerate(edges):
        near = _end(x, axis, right, end.low.shape[1])
        for out, rows in (a, end.low), (d, end.high):
            _end(out, axis, right, len(rows))[...] = near @ rows.T
    return a, d


def inner_coefficients(a: Array, d: Array, w: Wavelet, axis: int) -> Array:
    """`a` and `d` at one length, with zeros for the coefficients of the edge functions."""
    N, inner = order_of(w), np.zeros((2, *a.shape), a.dtype)
    middle = (*[slice(None)] * (axis % a.ndim), slice(N, a.shape[axis] - N))
    inner[0][middle], inner[1][middle] = a[middle], d[middle]
    return inner


def with_edge_functions(
    x: Array, a: Array, d: Array, w: Wavelet, axis: int, origin: int | None
) -> Array:
    """Add the edge functions to the `x` that the inner coefficients gave: the step's transpose."""
    for right, end in enumerate(_edges(w, x.shape[axis], origin)):
        for given, rows in (a, end.low), (d, end.high):
            _end(x, axis, right, rows.shape[1])[...] += _end(given, axis, right, len(rows)) @ rows
    return x


def precondition(x: Array, w: Wavelet, axes: tuple[int, ...], inverse: bool) -> Array:
    """A copy with the N samples at each end turned into edge coordinates, or the reverse."""
    matrices = [preconditioner(w, right) for right in (False, True)]
    # Rounding errors grow by this much, and by its square in the corner of a picture.
    growth, eps = np.abs(matrices).max() ** len(axes), np.finfo(x.dtype).eps
    if not inverse and growth * eps > eps**0.4:
        other = "a shorter wavelet" if w.name.startswith("sym") else f"'sym{order_of(w)}'"
        raise ValueError(
            f"preconditioning {w.name} would magnify rounding errors {growth:.0e} times, too much "
            f"for {x.dtype}. Use {other}, or pass precondition=False."
        )
    out = x.copy()
    for axis in axes:
        for right, pair in enumerate(matrices):
            near = _end(out, axis, right, len(pair[0]))
            near[...] = near @ pair[inverse].T
    return out


def _edges(w: Wavelet, n: int, origin: int | None) -> tuple[Edge, Edge]:
    deepest_level(n, w)
    lengths = [origin or n]
    while lengths[-1] > n:
        lengths.append((lengths[-1] + 1) // 2)
    gaps = [1 - length % 2 for length in lengths]
    # Until the first odd length, the right end is still the dyadic one.
    return edge(w, False, (1,)), edge(w, True, tuple(gaps[gaps.index(0) :] if 0 in gaps else [1]))


def _end(x: Array, axis: int, right: int, count: int) -> Array:
    """A view of the values nearest one end, along the last axis and counted from that end."""
    return np.moveaxis(x, axis, -1)[..., :: -1 if right else 1][..., :count]
