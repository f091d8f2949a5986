"""The stationary wavelet transform: the filter bank without downsampling.

Level j filters the previous approximation with 2^(j−1) − 1 zeros between the taps, the algorithm
"à trous". Every array keeps the length of the signal, which is taken as periodic, and a shift of
the signal only shifts the coefficients. The inverse averages the reconstructions of all shifts.
"""

from collections.abc import Sequence
from typing import Any

from wavelab._inputs import Array
from wavelab.transforms.pyramid._arguments import decompose, reconstruct
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.wavelets._wavelet import Wavelet


def swt(
    x: Any,
    wavelet: str | Wavelet,
    level: int | None = None,
    *,
    axis: int | None = None,
    fs: float | None = None,
) -> Coefficients:
    """The stationary wavelet transform of a signal of any length.

    The result reads as ``[cA_n, cD_n, ..., cD_1]``, and the arguments are those of `wavedec`.
    With an orthogonal wavelet, white noise has the same variance at every level. When 2**level
    divides the length, every 2**j-th detail of level j is that of `wavedec` with periodization.

    Examples
    --------
    >>> wl.swt(np.arange(1001), "db2", level=3).to_array().shape
    (4, 1001)
    """
    return decompose(x, wavelet, "periodization", level, axis, 1, "stationary", fs, False)


def swt2(
    x: Any, wavelet: str | Wavelet, level: int | None = None, *, axes: Sequence[int] | None = None
) -> Coefficients:
    """The stationary wavelet transform of an image of any size, laid out as by `wavedec2`.

    Examples
    --------
    >>> horizontal, vertical, diagonal = wl.swt2(np.ones((9, 7)), "haar").detail(2)
    >>> diagonal.shape
    (9, 7)
    """
    return decompose(x, wavelet, "periodization", level, axes, 2, "stationary", None, False)


def iswt(c: Coefficients) -> Array:
    """Invert `swt`.

    Examples
    --------
    >>> wl.iswt(wl.swt([1, 2, 3, 4, 5], "db2"))
    array([1., 2., 3., 4., 5.])
    """
    return reconstruct(c)


def iswt2(c: Coefficients) -> Array:
    """Invert `swt2`.

    Examples
    --------
    >>> wl.iswt2(wl.swt2([[1, 2, 3], [4, 5, 6]], "haar"))
    array([[1., 2., 3.],
           [4., 5., 6.]])
    """
    return reconstruct(c)
