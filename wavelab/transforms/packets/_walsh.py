"""The fast Haar packet transform, which is the Walsh transform.

Splitting M = 2^N samples N times with Θ = [[1, 1], [1, −1]] / √2 leaves one coefficient in each
of M nodes. With H_M = Θ ⊕ ... ⊕ Θ, and P_M the permutation that puts even places first,

    C = H f,    H = H_M (P_4 ⊕ ... ⊕ P_4) H_M ... (P_{M/2} ⊕ P_{M/2}) H_M P_M H_M.

The rows of H are the Walsh functions in Paley order. These are (27) and (28) of E. T. Luhanga
and M. L. Luhanga, "A pyramid algorithm for the Haar discrete wavelet packet transform".
"""

from functools import cache
from typing import Any

import numpy as np

from wavelab._inputs import (
    Array,
    admit,
    admit_axes,
    choose,
    exponent_of,
    frozen,
    require_finite_result,
    require_memory,
    whole,
)

# Four splits are one product with a 16 × 16 matrix, which BLAS does faster than NumPy does one.
_RADIX = 16


def gray(position: Any) -> Any:
    """The number of the node whose band is at this position, counted from the lowest band."""
    return position ^ (position >> 1)


def walsh(x: Any, order: str = "paley", *, axis: int | None = None) -> Array:
    """The coefficients of `x` in the orthonormal basis of Walsh functions.

    They are the deepest nodes of the Haar packet tree, and take O(M log M) operations.

    Parameters
    ----------
    x : array_like
        Samples. Their number along `axis` must be a power of two.
    order : {"paley", "sequency", "hadamard"}
        "paley" is the natural order of the packet tree. In "sequency" order function n changes
        sign n times. "hadamard" is the order of the rows of ``scipy.linalg.hadamard``.
    axis : int, optional
        The axis of time, by default the last, or down the rows of a table.

    Examples
    --------
    >>> wl.walsh([1, 5, 4, 6])
    array([ 8., -2., -3., -1.])
    >>> wl.walsh([1, 5, 4, 6], "sequency")
    array([ 8., -2., -1., -3.])
    """
    order = choose(order, ("paley", "sequency", "hadamard"), "order")
    values = admit(x, finite=False)
    (axis,) = admit_axes(values.shape, axis, 1, x)
    length = values.shape[axis]
    _split_count(length)
    moved = np.moveaxis(values, axis, -1)
    nodes = moved.reshape(-1, 1, length)
    with np.errstate(invalid="ignore", over="ignore"):
        while nodes.shape[-1] > 1:
            nodes = _split(nodes, order)
    require_finite_result(nodes, values)
    return np.moveaxis(nodes.reshape(moved.shape), -1, axis)


def iwalsh(coefficients: Any, order: str = "paley", *, axis: int | None = None) -> Array:
    """The samples whose Walsh coefficients, in the given order, are these.

    In all three orders the matrix is symmetric as well as orthogonal, so it is its own inverse.

    Examples
    --------
    >>> wl.iwalsh([8, -2, -3, -1])
    array([1., 5., 4., 6.])
    """
    values = admit(coefficients, name="coefficients")
    return walsh(values, order, axis=admit_axes(values.shape, axis, 1, coefficients)[0])


def walsh_factors(n: int) -> list[Any]:
    """The sparse matrices whose product is the Walsh transform of `n` samples, in Paley order.

    They are listed as the product is written, H_M, P_4 ⊕ ... ⊕ P_4, H_M, ..., P_M, H_M, so the
    last acts first. Each is a ``scipy.sparse.csr_array``, and its transpose is its inverse.

    Examples
    --------
    >>> second_split, sort, first_split = wl.walsh_factors(4)
    >>> sort @ [10, 11, 12, 13]
    array([10., 12., 11., 13.])
    >>> second_split @ sort @ first_split @ [1, 5, 4, 6]
    array([ 8., -2., -3., -1.])
    """
    from scipy import sparse

    n = whole(n, "n", 2)
    splits = _split_count(n)
    require_memory((splits, n), 56, "the factors", "Use wl.walsh, which needs no matrices.")
    theta = np.array([[1, 1], [1, -1]]) / np.sqrt(2)
    pairs = sparse.csr_array(sparse.kron(sparse.eye_array(n // 2), theta, format="csr"))
    factors, rows = [pairs], np.arange(n)
    for block in 2 ** np.arange(2, splits + 1):
        columns = rows.reshape(-1, block // 2, 2).transpose(0, 2, 1).ravel()
        factors += [sparse.csr_array((np.ones(n), (rows, columns))), pairs.copy()]
    return factors


def _split_count(length: int) -> int:
    return exponent_of(length, "the Walsh transform needs", "wl.packets")


def _split(nodes: Array, order: str) -> Array:
    """Split each node of a (signals, nodes, length) array into as many as `_RADIX`."""
    signals, count, length = nodes.shape
    radix = min(_RADIX, length)
    matrices = _matrix(radix, order).astype(nodes.dtype)[None]
    if order == "sequency" and count > 1:
        # The spectrum of every second band is mirrored, so its children come in reverse.
        matrices = np.stack([matrices[0], matrices[0, ::-1]])
    if length == radix:
        # Many tiny products are slow, so the last step takes the nodes as rows of a large one.
        rows = nodes.reshape(-1, len(matrices), radix)
        split = np.empty(rows.shape, rows.dtype)
        np.matmul(rows.swapaxes(0, 1), matrices.mT, out=split.swapaxes(0, 1))
    elif order == "hadamard":
        split = matrices @ nodes.reshape(-1, radix, length // radix)
    else:
        split = matrices @ nodes.reshape(-1, len(matrices), length // radix, radix).mT
    return split.reshape(signals, count * radix, length // radix)


@cache
def _matrix(size: int, order: str) -> Array:
    signs: Array = np.ones((1, 1))
    while len(signs) < size:
        if order == "hadamard":
            signs = np.kron([[1, 1], [1, -1]], signs)
        else:
            signs = np.vstack([np.kron(signs, [1, 1]), np.kron(signs, [1, -1])])
    if order == "sequency":
        signs = signs[gray(np.arange(size))]
    return frozen(signs / np.sqrt(size))
