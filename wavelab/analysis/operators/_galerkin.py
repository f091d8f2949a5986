"""Differential operators in a periodic wavelet basis (Jawerth and Sweldens, §14.2).

The p-th derivative acts on the coefficients of V_0 through the connection coefficients
r_l = ∫ φ(x − l) φ^(p)(x) dx. With the two-scale relation in both factors (Beylkin, 1992),

    r_l = 2^p Σ_{k,m} h_k h_m r_{2l+k−m},        Σ_l l^p r_l = (−1)^p p!.

A wavelet holds one octave of frequencies, so an elliptic operator A is close to its diagonal D
in a wavelet basis W, and D^(−1/2) W A Wᵀ D^(−1/2) has a bounded condition number.
"""

import math
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, require_memory, whole
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet


def orthogonal_wavelet(wavelet: str | Wavelet) -> Wavelet:
    """The wavelet, if its transform is an orthogonal sparse matrix."""
    w = find_wavelet(wavelet)
    if not (w.orthogonal and w.compact):
        raise ValueError(
            f"{w.name} is not an orthogonal wavelet with a finite filter, which operators need. "
            "Take a db, sym or coif wavelet, such as 'db6'."
        )
    return w


def connection_coefficients(wavelet: str | Wavelet, derivative: int = 1) -> dict[int, float]:
    """The integrals r_l = ∫ φ(x − l) φ^(p)(x) dx, by shift l, for the derivative p from 1 to 4.

    They come from a small linear system, without quadrature. The first derivative needs two
    vanishing moments, and the second three.

    Examples
    --------
    >>> r = wl.connection_coefficients("db2")
    >>> round(r[1], 6), round(r[2], 6)
    (-0.666667, 0.083333)
    """
    w, p = orthogonal_wavelet(wavelet), whole(derivative, "derivative", 1, 4)
    reach = len(w.rec_lo) - 2
    shifts = np.arange(-reach, reach + 1)
    overlap = np.pad(np.correlate(w.rec_lo, w.rec_lo, "full"), 2 * reach)
    refine = 2**p * overlap[shifts - 2 * shifts[:, None] + len(overlap) // 2]
    _, singular, rows = np.linalg.svd(refine - np.eye(len(shifts)))
    r = (rows[-1] + (-1) ** p * rows[-1, ::-1]) / 2
    moment = shifts**p @ r
    if singular[-1] > 1e-7 or abs(moment) < 1e-6:
        raise ValueError(
            f"the scaling function of {w.name} is too rough for derivative {p}. "
            f"Take a wavelet with more vanishing moments, such as 'db{2 * p + 2}'."
        )
    r = r * (-1) ** p * math.factorial(p) / moment + 0.0
    return dict(zip(shifts.tolist(), r.tolist(), strict=True))


def derivative_matrix(n: int, wavelet: str | Wavelet = "db6", derivative: int = 1) -> Any:
    """The derivative on `n` scaling functions of period 1, as a SciPy sparse array.

    It serves `n` evenly spaced samples too. With N vanishing moments its error is of order
    2N for the first derivative, and 2N − 2 for the second.

    Examples
    --------
    >>> t = np.arange(64) / 64
    >>> slope = wl.derivative_matrix(64) @ np.sin(2 * np.pi * t)
    >>> np.allclose(slope, 2 * np.pi * np.cos(2 * np.pi * t))
    True
    """
    n, r = whole(n, "n", 1), connection_coefficients(wavelet, derivative)
    require_memory((n, len(r)), 40, "the matrix", "Give a smaller n.")
    taps = np.array(list(r.values())) * float(n) ** derivative
    return _periodic_band(taps, -np.array(list(r)), n, 1)


def _periodic_band(taps: Array, offsets: Array, n: int, step: int) -> Any:
    """The sparse matrix whose row k holds `taps` in the columns step·k + offsets, modulo n."""
    from scipy import sparse

    count = n // step
    rows = np.repeat(np.arange(count), len(taps))
    columns = (step * rows + np.tile(offsets, count)) % n
    return sparse.csr_array((np.tile(taps, count), (rows, columns)), shape=(count, n))


def sparse_basis(n: int, w: Wavelet, level: int) -> Any:
    """The periodic transform as a sparse matrix W: its rows are the wavelets, coarse first."""
    from scipy import sparse

    length = len(w.dec_lo)
    require_memory((n, length, level), 36, "the wavelet basis", "Give fewer samples.")
    offsets = length // 2 - np.arange(length)
    smooth, details = sparse.eye_array(n, format="csr"), []
    for size in n >> np.arange(level):
        details.append(_periodic_band(w.dec_hi, offsets, size, 2) @ smooth)
        smooth = _periodic_band(w.dec_lo, offsets, size, 2) @ smooth
    return sparse.vstack([smooth, *details[::-1]], format="csr")


def halvings(n: int, what: str) -> int:
    """How often `n` can be halved, if that leaves few enough for a basis of all scales."""
    level = (n & -n).bit_length() - 1
    if level == 0 or n >> level > 32:
        raise ValueError(
            f"{what} has size {n}, which halves only {level} times. Use a grid whose size is a "
            f"power of two, such as {1 << n.bit_length()}, or a small multiple of one."
        )
    return level


def diagonal_preconditioner(matrix: Any, wavelet: str | Wavelet = "db6") -> Any:
    """An approximate inverse of a stiffness matrix, from its diagonal in a wavelet basis.

    The basis is periodic. For a periodic elliptic problem, conjugate gradients then take a
    number of steps that does not grow with the grid.

    Parameters
    ----------
    matrix : array_like or SciPy sparse array
        Symmetric and positive definite, n × n, where n is a small multiple of a power of two.
    wavelet : str or Wavelet
        Orthogonal, and smooth enough for the operator: at least "db3" for second order.

    Returns
    -------
    scipy.sparse.linalg.LinearOperator
        Wᵀ D⁻¹ W, for the argument `M` of ``scipy.sparse.linalg.cg``.

    Examples
    --------
    >>> A = np.eye(64) - wl.derivative_matrix(64, derivative=2)
    >>> spectrum = np.linalg.eigvals(wl.diagonal_preconditioner(A) @ A).real
    >>> bool(spectrum.max() / spectrum.min() < 10 < 10_000 < np.linalg.cond(A))
    True
    """
    from scipy import sparse
    from scipy.sparse.linalg import aslinearoperator

    if sparse.issparse(matrix):
        matrix = sparse.csr_array(matrix)
        admit(matrix.data, name="matrix.data")
    else:
        matrix = admit(matrix, name="matrix", ndim=2)
    n = square_size(matrix)
    basis = sparse_basis(n, orthogonal_wavelet(wavelet), halvings(n, "matrix"))
    diagonal = basis.multiply(basis @ matrix).sum(axis=1).real
    if diagonal.min() <= np.finfo(float).eps * diagonal.max():
        raise ValueError(
            f"matrix is not positive definite: its diagonal in the wavelet basis falls to "
            f"{diagonal.min():.3g}. Check its sign, and that it does not send constants to zero."
        )
    scaled = aslinearoperator(sparse.diags_array(diagonal**-0.5) @ basis)
    return scaled.T @ scaled


def square_size(matrix: Any) -> int:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"matrix has shape {matrix.shape}. Give a square matrix.")
    return int(matrix.shape[0])
