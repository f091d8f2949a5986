"""The dyadic boundary functions at one end of an interval (Jawerth and Sweldens, §11.3).

On x ≥ 0 keep φ(x − k) for k ≥ 1. What they leave of a polynomial p of degree below N,

    p(x) − Σ_{k ≥ 1} ⟨p, φ(· − k)⟩ φ(x − k),

lives near the end, and N orthonormal edge functions span all such remainders. So an end is known
once we know each polynomial's coordinates on its edge functions, an N × N matrix. One step of the
transform turns that matrix into the next coarser one, and the dyadic edge functions, which are the
same at every scale, are the fixed point of the step. No integral is needed. Of the many orthonormal
bases we take that of Cohen, Daubechies and Vial (1993), whose supports are staggered.

Everything here is for a left end; a right end is the left end of the filters read backwards. The
remainders are so nearly dependent that doubles lose all their digits by N = 10, so we use decimals.
"""

from decimal import Context, Decimal, localcontext
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wavelab._inputs import Array, frozen
from wavelab.wavelets._wavelet import Wavelet

_MOST_MOMENTS = 10
_PRECISION = Context(prec=100)
_exact = np.frompyfunc(Decimal, 1, 1)


class Edge(NamedTuple):
    """One step at an end: its rows of the transform, and the polynomials' coordinates after it."""

    low: Array
    high: Array
    coordinates: Array


@lru_cache(maxsize=64)
def order_of(w: Wavelet) -> int:
    """N, for a wavelet that the construction suits."""
    if w.compact and w.orthogonal and (N := len(w.rec_lo) // 2) <= _MOST_MOMENTS:
        moments = w.rec_hi @ np.vander(np.linspace(-1, 1, 2 * N), N)
        if np.abs(moments).max() < 1e-11:
            return N
    raise ValueError(
        f"mode 'interval' needs an orthogonal wavelet with N ≤ {_MOST_MOMENTS} vanishing moments "
        f"and 2N taps, which {w.name} is not. Use 'haar', 'sym2' to 'sym10' or 'db2' to 'db10', "
        "or another mode."
    )


@lru_cache(maxsize=1024)
def edge(w: Wavelet, right: bool, gaps: tuple[int, ...]) -> Edge:
    """The last of the steps with these gaps, which start from the dyadic edge.

    The gap is the number of fine coefficients between the edge and the first inner filter. It is 1,
    except at the right end of an odd length, where it is 0.
    """
    with localcontext(_PRECISION):
        before = edge(w, right, gaps[:-1]).coordinates if gaps[:-1] else _dyadic(w, right)
        N, gap = len(before), gaps[-1]
        inner, remainders, rescale = _geometry(w, right, gap)
        remainders = np.vstack([before, remainders]) @ rescale
        low = _orthonormal(remainders.T)
        # The wavelets are what is still free: project unit vectors on it, from the far end.
        taken = np.vstack([inner, low])
        ends = np.arange(3 * N - 3 + gap, N - 1, -2)
        free = np.eye(taken.shape[1], dtype=int)[ends] - taken[:, ends].T @ taken
        high = _orthonormal(free)[::-1].astype(float)
        # Give each the sign of the wavelet that the whole line has in its place.
        line = _shifts(w.dec_hi if right else w.rec_hi, 2 - gap - N, len(high), high.shape[1])
        high *= np.copysign(1, np.sum(high * line, axis=1, keepdims=True))
        return Edge(frozen(low.astype(float)), frozen(high), low @ remainders)


@lru_cache(maxsize=64)
def preconditioner(w: Wavelet, right: bool) -> tuple[Array, Array]:
    """The matrix from a polynomial's N end samples to its edge coordinates, and its inverse."""
    N = order_of(w)
    with localcontext(_PRECISION):
        matrix = _dyadic(w, right) @ _inverse(_polynomials(np.arange(N), N))
        return frozen(matrix.astype(float)), frozen(_inverse(matrix).astype(float))


@lru_cache(maxsize=64)
def _dyadic(w: Wavelet, right: bool) -> Array:
    """The coordinates that a step leaves as they are."""
    _, remainders, rescale = _geometry(w, right, 1)
    # Their Gram matrix solves G = Sᵀ(G + RᵀR)S, a geometric series: sum 2^9 terms by doubling.
    gram = rescale.T @ remainders.T @ remainders @ rescale
    for _ in range(9):
        gram, rescale = gram + rescale.T @ gram @ rescale, rescale @ rescale
    for i, row in enumerate(gram):  # Cholesky's factor, in place
        row /= row[i].sqrt()
        gram[i + 1 :] -= np.outer(row[i + 1 :], row)
    return gram


@lru_cache(maxsize=128)
def _geometry(w: Wavelet, right: bool, gap: int) -> tuple[Array, Array, Array]:
    """The inner filters that come near the end, what they leave of each polynomial beyond the
    edge, and the combinations of polynomials that one step turns into the basis again."""
    h = _polish(w)[::-1] if right else _polish(w)
    N, width = len(h) // 2, 3 * len(h) // 2 - 2 + gap
    g = h[::-1] * (-1) ** np.arange(2 * N)
    low, high = (_shifts(taps, N + gap, N - 1, width) for taps in (h, g))
    filtered = h @ _polynomials(2 * np.arange(2 * N - 1)[:, None] - N + gap + np.arange(2 * N), N)
    basis = _polynomials(np.arange(width), N)
    remainders = (basis - low.T @ filtered[N:])[N:]
    return np.vstack([low, high]), remainders, _inverse(filtered[:N]) @ basis[:N]


@lru_cache(maxsize=32)
def _polish(w: Wavelet) -> Array:
    """The low-pass filter to full precision, by Newton's method on the equations that define it."""
    N, h = order_of(w), np.asarray(_exact(w.rec_lo))
    moments = np.array([[Decimal((-1) ** k * k**p) for k in range(2 * N)] for p in range(N)])
    for _ in range(4):
        ahead, behind = _shifts(h, 0, N, 2 * N), _shifts(h, 2 - 2 * N, N, 2 * N)[::-1]
        defects = np.concatenate([ahead @ h - np.eye(1, N, dtype=int)[0], moments @ h])
        h = h - _inverse(np.vstack([ahead + behind, moments])) @ defects
    return h


def _polynomials(place: Array, N: int) -> Array:
    """A basis whose member i vanishes at places i + 1 to N − 1. That staggers the supports."""
    values = np.full((*place.shape, N), Decimal(1))
    for i in range(N - 1, 0, -1):
        values[..., i - 1] = values[..., i] * (i - place).astype(object)
    return values


def _shifts(taps: Array, first: int, count: int, width: int) -> Array:
    """Rows in which the taps start at first, first + 2, ..., cut off outside `width` columns."""
    index = np.arange(width) - first - 2 * np.arange(count)[:, None]
    return np.where((index >= 0) & (index < len(taps)), taps.take(index, mode="clip"), 0)


def _orthonormal(rows: Array) -> Array:
    """Gram–Schmidt."""
    rows = rows.copy()
    for i, row in enumerate(rows):
        row -= (rows[:i] @ row) @ rows[:i]
        row /= (row @ row).sqrt()
    return rows


def _inverse(matrix: Array) -> Array:
    """Gauss–Jordan, with pivots."""
    n = len(matrix)
    both = _exact(np.hstack([matrix, np.eye(n, dtype=int).astype(object)]))
    for i in range(n):
        pivot = i + np.argmax(np.abs(both[i:, i]))
        row = both[pivot] / both[pivot, i]
        both[pivot] = both[i]
        both -= np.outer(both[:, i], row)
        both[i] = row
    return both[:, n:]
