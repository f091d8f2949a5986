"""The fast wavelet transform and its inverse (Jawerth and Sweldens, §9 and §13).

One step of the filter bank splits samples into an approximation and a detail of half the length.
Repeating it on the approximation costs n + n/2 + n/4 + ... < 2n times the length of the filters.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wavelab._inputs import Array, choose, require_memory, whole
from wavelab.transforms.pyramid._arguments import decompose, reconstruct
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.wavelets._wavelet import Wavelet


def wavedec(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None = None,
    level: int | None = None,
    *,
    axis: int | None = None,
    fs: float | None = None,
    precondition: bool = True,
) -> Coefficients:
    """The fast wavelet transform of a signal of any length, or of a batch of signals.

    Parameters
    ----------
    x : array_like or Signal
    wavelet : str or Wavelet
    mode : str, optional
        What lies beyond the ends: "symmetric" (the default), "reflect", "antisymmetric",
        "antireflect", "zero", "constant", "smooth" or "periodic", which all give a few more
        coefficients than samples; "periodization", which gives as many, and is the only mode for
        infinite filters; or "interval", which uses special wavelets at the ends instead.
    level : int, optional
        The number of steps, up to log2 of the length, rounded up. By default it stops before
        every coefficient feels an end, but takes at least one step.
    axis : int, optional
        By default the last.
    fs : float, optional
        The sampling rate, for the coefficients' times and bands.
    precondition : bool
        With ``mode="interval"``, whether the samples near the ends are first adjusted so that
        those of a polynomial have no details. The transform is orthogonal only without this.

    Returns
    -------
    Coefficients
        It reads as ``[cA_n, cD_n, ..., cD_1]``.

    Notes
    -----
    The coefficients have the energy of the samples (Parseval) when the wavelet is orthogonal, the
    mode is "periodization" and 2**level divides the length; or at any length with "zero". The
    other modes count the extension too.

    Examples
    --------
    >>> c = wl.wavedec([1, 2, 3, 4, 5, 6, 7, 8], "db2", "periodization", level=2)
    >>> [len(part) for part in c]
    [2, 2, 4]
    >>> print(round(np.sum(c.to_array() ** 2), 9))
    204.0
    """
    return decompose(x, wavelet, mode, level, axis, 1, "square", fs, precondition)


def dwt(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None = None,
    *,
    axis: int | None = None,
    fs: float | None = None,
    precondition: bool = True,
) -> Coefficients:
    """One step of `wavedec`. The result unpacks into the approximation and the detail.

    Examples
    --------
    >>> a, d = wl.dwt([200, 250], "haar")
    >>> a.round(1), d.round(1)
    (array([318.2]), array([-35.4]))
    """
    return wavedec(x, wavelet, mode, 1, axis=axis, fs=fs, precondition=precondition)


def wavedec2(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None = None,
    level: int | None = None,
    *,
    axes: Sequence[int] | None = None,
    decomposition: str = "square",
    precondition: bool = True,
) -> Coefficients:
    """The fast wavelet transform of an image, along two `axes`: by default the last two.

    The result reads as ``[cA_n, (cH_n, cV_n, cD_n), ..., (cH_1, cV_1, cD_1)]``, where H marks
    horizontal edges, V vertical ones and D corners. With ``decomposition="rectangular"`` the
    whole 1-D transform is applied along each axis in turn, and ``c[i, j]`` picks an array.
    A colour picture needs ``axes=(0, 1)``. The other arguments are those of `wavedec`.

    Examples
    --------
    >>> c = wl.wavedec2(np.ones((64, 48)), "db2", "periodization", level=2)
    >>> horizontal, vertical, diagonal = c.detail(1)
    >>> c.approximation.shape, diagonal.shape
    ((16, 12), (32, 24))
    """
    kind = choose(decomposition, ("square", "rectangular"), "decomposition")
    return decompose(x, wavelet, mode, level, axes, 2, kind, None, precondition)


def wavedecn(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None = None,
    level: int | None = None,
    *,
    axes: Sequence[int] | None = None,
    decomposition: str = "square",
    precondition: bool = True,
) -> Coefficients:
    """The fast wavelet transform along any `axes`: by default all.

    As `wavedec2`, but the details of a level are a dictionary. Its keys have a letter for each
    axis, "a" for approximation or "d" for detail.

    Examples
    --------
    >>> list(wl.wavedecn(np.ones((8, 8, 8)), "haar").detail(1))
    ['aad', 'ada', 'add', 'daa', 'dad', 'dda', 'ddd']
    """
    kind = choose(decomposition, ("square", "rectangular"), "decomposition")
    return decompose(x, wavelet, mode, level, axes, None, kind, None, precondition)


def waverec(c: Coefficients) -> Array:
    """Invert `wavedec`. The signal comes back at its own length, even or odd.

    Examples
    --------
    >>> wl.waverec(wl.wavedec([1, 2, 3, 4, 5], "db2"))
    array([1., 2., 3., 4., 5.])
    """
    return reconstruct(c)


def idwt(c: Coefficients) -> Array:
    """Invert `dwt`.

    Examples
    --------
    >>> c = wl.dwt([1, 5, 4, 6], "haar")
    >>> wl.idwt(c.with_values([c.approximation, [0, 0]]))
    array([3., 3., 5., 5.])
    """
    return reconstruct(c)


def waverec2(c: Coefficients) -> Array:
    """Invert `wavedec2`.

    Examples
    --------
    >>> wl.waverec2(wl.wavedec2(np.ones((5, 7)), "db2")).shape
    (5, 7)
    """
    return reconstruct(c)


def waverecn(c: Coefficients) -> Array:
    """Invert `wavedecn`.

    Examples
    --------
    >>> wl.waverecn(wl.wavedecn(np.ones((5, 6, 7)), "db2")).shape
    (5, 6, 7)
    """
    return reconstruct(c)


def wavedec_matrix(
    n: int,
    wavelet: str | Wavelet,
    mode: str = "periodization",
    level: int | None = None,
    *,
    precondition: bool = True,
) -> Array:
    """The matrix W for which ``W @ x`` is ``wavedec(x, wavelet, mode, level).to_array()``.

    The default mode makes it square when 2**level divides `n`, and then orthogonal if the
    wavelet is. So is "interval" with ``precondition=False``, at any `n`.

    Examples
    --------
    >>> (2 * wl.wavedec_matrix(4, "haar")).round(2) + 0
    array([[ 1.  ,  1.  ,  1.  ,  1.  ],
           [ 1.  ,  1.  , -1.  , -1.  ],
           [ 1.41, -1.41,  0.  ,  0.  ],
           [ 0.  ,  0.  ,  1.41, -1.41]])
    """
    n = whole(n, "n", 2)
    require_memory((3, n, n), 8, "the matrix", "Apply wl.wavedec instead, which needs none.")
    return wavedec(np.eye(n), wavelet, mode, level, axis=0, precondition=precondition).to_array()
