"""A dense operator as a sparse matrix in a wavelet basis (Jawerth and Sweldens, §14.2).

A matrix is a picture of its kernel K(x, y). Its rectangular decomposition W K Wᵀ is the standard
form, and its square decomposition is the nonstandard form of Beylkin, Coifman and Rokhlin (1991):

    K = P_J K P_J + Σ_j (Q_j K Q_j + Q_j K P_j + P_j K Q_j),

where P_j and Q_j project on the approximations and details of level j. Either form holds the
coefficients of K in an orthonormal basis, so dropping small entries costs their own norm.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import (
    Array,
    admit,
    choose,
    frozen,
    positive,
    require_finite_result,
    require_memory,
    whole,
)
from wavelab.analysis.operators._galerkin import orthogonal_wavelet, square_size
from wavelab.transforms.filter_bank._step import analyze, synthesize
from wavelab.wavelets._wavelet import Wavelet

FORMS = ("nonstandard", "standard")
_MODE = "periodization"


@dataclass(frozen=True, eq=False, repr=False)
class CompressedOperator:
    """What `compress_operator` returns. Apply it with ``@``, to a vector or to columns.

    Attributes
    ----------
    matrix : scipy.sparse.csr_array
        The entries kept. The standard form acts on [a_J, d_J, ..., d_1], and the nonstandard
        form, in diagonal blocks, on [a_J, d_J, ..., a_1, d_1].
    error : float
        The Frobenius norm of what was dropped over that of the whole. That is the typical
        relative error of a product with a random vector.
    threshold : float
        No entry larger than this was dropped.
    form, wavelet, level, shape
        How the operator was transformed, and its own shape.
    """

    matrix: Any
    error: float
    threshold: float
    form: str
    wavelet: Wavelet
    level: int
    shape: tuple[int, int]

    @property
    def entries_per_row(self) -> float:
        """The entries kept for each row of the original, which had n."""
        return float(self.matrix.nnz / self.shape[0])

    @property
    def operator(self) -> Any:
        """The same as a SciPy ``LinearOperator`` with its adjoint, for iterative solvers."""
        from scipy.sparse.linalg import LinearOperator

        def adjoint(x: Array) -> Array:
            return self._apply(self.matrix.T, x.conj()).conj()

        return LinearOperator(
            self.shape, self.__matmul__, adjoint, self.__matmul__, self.matrix.dtype, adjoint
        )

    def __matmul__(self, x: Any) -> Array:
        return self._apply(self.matrix, x)

    def _apply(self, matrix: Any, x: Any) -> Array:
        values, n = admit(x, ndim=(1, 2)), self.shape[0]
        if len(values) != n:
            raise ValueError(
                f"x has {len(values)} samples, and the operator acts on {n}. Match them."
            )
        with np.errstate(over="ignore", invalid="ignore"):
            result = self._product(matrix, values)
        require_finite_result(result, values)
        return result

    def _product(self, matrix: Any, values: Array) -> Array:
        w, n, standard = self.wavelet, self.shape[0], self.form == "standard"
        image = matrix @ _stacked(_padded(values, self.level, 1), w, self.level, 0, not standard)
        size = -(-n >> self.level)
        total, rest = image[:size], image[size:]
        while True:
            total = synthesize(total, rest[:size], w, _MODE, 0, 2 * size)
            rest, size = rest[size:], 2 * size
            if len(rest) == 0:
                return total[:n]
            if not standard:
                total, rest = total + rest[:size], rest[size:]

    def __repr__(self) -> str:
        return (
            f"CompressedOperator({self.shape[0]} × {self.shape[1]}, {self.form}, "
            f"{self.wavelet.name}, {self.entries_per_row:.1f} entries a row, "
            f"error {self.error:.1e})"
        )


def compress_operator(
    matrix: Any,
    wavelet: str | Wavelet = "db6",
    *,
    form: str = "nonstandard",
    error: float | None = None,
    threshold: float | None = None,
    level: int | None = None,
    n: int | None = None,
) -> CompressedOperator:
    """Transform a dense matrix or a kernel, and keep only its large entries.

    Building it takes time and memory in proportion to n². If the kernel is smooth away from its
    diagonal, each product then takes time in proportion to n (n log n in the standard form).

    Parameters
    ----------
    matrix : array_like or callable
        A square matrix of any size, or a kernel K(x, y) on the unit square that takes arrays.
        A kernel is integrated by the midpoint rule on `n` points. Where it is singular on the
        diagonal, that point is left out.
    wavelet : str or Wavelet
        Orthogonal. More vanishing moments pay at smaller errors.
    form : {"nonstandard", "standard"}
        The square or the rectangular decomposition.
    error, threshold : float, optional
        The relative error to allow in the Frobenius norm, 1e-6 by default; or instead the size
        up to which entries are dropped.
    level : int, optional
        By default as many levels as leave at least eight approximations.

    Examples
    --------
    >>> hilbert = wl.compress_operator(lambda x, y: 1 / (np.pi * (x - y)), n=512, error=1e-4)
    >>> hilbert.entries_per_row < 50, hilbert.error <= 1e-4, (hilbert @ np.ones(512)).shape
    (True, True, (512,))
    """
    from scipy import sparse

    w, form = orthogonal_wavelet(wavelet), choose(form, FORMS, "form")
    if error is not None and threshold is not None:
        raise ValueError("both error and threshold are given. Give one of them.")
    if threshold is None:
        error = positive(1e-6 if error is None else error, "error", zero=True)
    else:
        threshold = positive(threshold, "threshold", zero=True)
    dense = _dense(matrix, n)
    n = len(dense)
    deepest = max(n.bit_length() - 1, 1)
    level = max(deepest - 3, 1) if level is None else whole(level, "level", 1, deepest)
    with np.errstate(over="ignore", invalid="ignore"):
        blocks = _blocks(_padded(dense, level, 2), w, level, form)

    sizes = np.concatenate([np.abs(block, dtype=float).ravel() for block in blocks])
    if not np.isfinite(sizes.max()):
        raise OverflowError(f"the coefficients are too large for {dense.dtype}. Scale matrix down.")
    # A power of two scales exactly, and keeps the squares in range.
    unit = 2.0 ** int(np.frexp(sizes.max())[1] - 1)
    sizes /= unit
    norm = float(np.linalg.norm(sizes))
    if threshold is None:
        threshold = unit * _affordable(sizes, (error or 0) * norm)
    dropped = float(np.linalg.norm(sizes[sizes <= threshold / unit]))
    del sizes  # as large as the matrix
    for block in blocks:
        block[np.abs(block, dtype=float) <= threshold] = 0
    whole_form = sparse.block_diag(list(map(sparse.csr_array, blocks)), format="csr")
    frozen(whole_form.data)
    return CompressedOperator(whole_form, dropped / (norm or 1), threshold, form, w, level, (n, n))


def _dense(matrix: Any, n: int | None) -> Array:
    if hasattr(matrix, "shape") and len(matrix.shape) == 2:
        _require_room(max(matrix.shape))
    if hasattr(matrix, "toarray"):
        matrix = matrix.toarray()
    elif hasattr(matrix, "matmat"):
        matrix = matrix.matmat(np.eye(matrix.shape[1]))
    elif callable(matrix):
        if n is None:
            raise TypeError("a kernel needs a number of points. Give one, such as n=1024.")
        _require_room(whole(n, "n", 1))
        points = (np.arange(n) + 0.5) / n
        with np.errstate(divide="ignore", invalid="ignore"):
            matrix = np.broadcast_to(matrix(points[:, None], points), (n, n)) / n
        np.fill_diagonal(matrix, np.where(np.isfinite(matrix.diagonal()), matrix.diagonal(), 0))
    dense = admit(matrix, name="matrix")
    if n not in (None, square_size(dense)):
        raise ValueError(f"n is {n}, and the matrix has {len(dense)} rows. Leave n out.")
    return dense


def _require_room(n: int) -> None:
    require_memory((n, n), 32, "compressing the operator", "Use at most 8192 points.")


def _padded(values: Array, level: int, axes: int) -> Array:
    """Add zeros along the first axes until they halve evenly, which keeps the basis orthogonal."""
    extra = -len(values) % 2**level
    widths = [(0, extra)] * axes + [(0, 0)] * (values.ndim - axes)
    return np.pad(values, widths) if extra else values


def _stacked(values: Array, w: Wavelet, level: int, axis: int, every: bool = False) -> Array:
    """[a_J, d_J, ..., d_1] along an axis, or with `every` approximation before its details."""
    parts: list[Array] = []
    for remaining in reversed(range(level)):
        values, details = analyze(values, w, _MODE, axis)
        parts = [values, details, *parts] if every or not remaining else [details, *parts]
    return np.concatenate(parts, axis)


def _blocks(dense: Array, w: Wavelet, level: int, form: str) -> list[Array]:
    """The dense diagonal blocks of a form, coarse first."""
    if form == "standard":
        return [_stacked(_stacked(dense, w, level, 0), w, level, 1)]
    block = _stacked(_stacked(dense, w, 1, 0), w, 1, 1)
    if level == 1:
        return [block]
    smooth = block[: len(block) // 2, : len(block) // 2]
    coarser = _blocks(smooth, w, level - 1, form)
    smooth[:] = 0
    return [*coarser, block]


def _affordable(sizes: Array, budget: float) -> float:
    """The largest threshold for which the norm of all that is dropped stays within the budget."""
    # Entries this small are affordable even all together, and are too many to sort.
    floor = budget / np.sqrt(len(sizes))
    tiny = sizes <= floor
    rest = np.sort(sizes[~tiny])
    count = np.searchsorted(np.cumsum(rest**2), budget**2 - np.sum(sizes[tiny] ** 2), "right")
    if count < len(rest):
        count = np.searchsorted(rest, rest[count])  # equal entries go or stay together
    return float(rest[count - 1] if count else floor)
