"""The fast wavelet transform and its inverse (Jawerth and Sweldens, §9 and §13).

One step of the filter bank splits samples into an approximation and a detail of half the length.
Repeating it on the approximation costs n + n/2 + n/4 + ... < 2n times the length of the filters.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wavelab._habits import shows_its_call
from wavelab._inputs import Array, checked_results, choose, require_memory, whole
from wavelab.transforms.filter_bank import _interval
from wavelab.transforms.filter_bank._step import analyze, synthesize
from wavelab.transforms.pyramid._arguments import admit_pyramid
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.transforms.pyramid._from_lists import GROUPS, admit_coefficients
from wavelab.wavelets._wavelet import Wavelet


@shows_its_call()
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
        By default the last, or down the rows of a table.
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

    One step, `analyze` in the code, filters and keeps every second value:

    >>> x, w = [1, 5, 4, 6, 9], wl.wavelet("db2")
    >>> a, d = np.convolve(x, w.dec_lo)[1::2], np.convolve(x, w.dec_hi)[1::2]
    >>> np.allclose([a, d], wl.wavedec(x, w, "zero", level=1))
    True
    """
    samples, sampling, pyramid = admit_pyramid(
        x, wavelet, mode, level, axis, fs=fs, precondition=precondition
    )
    w, mode, (axis,) = pyramid.wavelet, pyramid.mode, pyramid.axes

    with checked_results(samples) as c:
        a = _interval.precondition(samples, w, (axis,), False) if pyramid.precondition else samples
        for _ in range(pyramid.level):
            a, d = analyze(a, w, mode, axis, samples.shape[axis])
            c.insert(0, d)
        c.insert(0, a)
    return Coefficients(tuple(c), sampling, pyramid, "array")


@shows_its_call()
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


@shows_its_call()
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
    return _along_axes(x, wavelet, mode, level, axes, 2, decomposition, precondition)


@shows_its_call()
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
    """The fast wavelet transform along any `axes`: by default all, or the rows of a table.

    As `wavedec2`, but the details of a level are a dictionary. Its keys have a letter for each
    axis, "a" for approximation or "d" for detail.

    Examples
    --------
    >>> list(wl.wavedecn(np.ones((8, 8, 8)), "haar").detail(1))
    ['aad', 'ada', 'add', 'daa', 'dad', 'dda', 'ddd']
    """
    return _along_axes(x, wavelet, mode, level, axes, None, decomposition, precondition)


def _along_axes(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None,
    level: int | None,
    axes: Any,
    count: int | None,
    decomposition: str,
    precondition: bool,
) -> Coefficients:
    kind = choose(decomposition, ("square", "rectangular"), "decomposition")
    samples, sampling, pyramid = admit_pyramid(
        x, wavelet, mode, level, axes, count, kind=kind, precondition=precondition
    )
    with checked_results(samples) as c:
        c += pyramid.forward(samples)
    return Coefficients(tuple(c), sampling, pyramid, GROUPS[count] if kind == "square" else "array")


@shows_its_call()
def waverec(
    c: Any,
    wavelet: str | Wavelet | None = None,
    mode: str | None = None,
    *,
    axis: int | None = None,
) -> Array:
    """Invert `wavedec`. The signal comes back at its own length, even or odd.

    The result `c` knows all that is needed. A plain list ``[cA_n, cD_n, ..., cD_1]`` needs the
    other arguments of `wavedec` again, may hold None for zeros, and gives an even length.

    Examples
    --------
    >>> wl.waverec(wl.wavedec([1, 2, 3, 4, 5], "db2"))
    array([1., 2., 3., 4., 5.])

    One step, `synthesize` in the code, puts zeros between the coefficients, filters and adds:

    >>> w = wl.wavelet("db2")
    >>> a, d = wl.dwt([1, 5, 4, 6], w)
    >>> x = np.convolve(np.kron(a, [1, 0]), w.rec_lo) + np.convolve(np.kron(d, [1, 0]), w.rec_hi)
    >>> x[2:6], wl.waverec([a, d], w)
    (array([1., 5., 4., 6.]), array([1., 5., 4., 6.]))
    """
    c = admit_coefficients(c, wavelet, mode, axis, 1, "square")
    pyramid = c._pyramid
    if len(pyramid.axes) > 1 or pyramid.kind == "stationary":
        return c.inverse()
    w, mode, (axis,) = pyramid.wavelet, pyramid.mode, pyramid.axes
    *lengths, _ = (shape[axis] for shape in pyramid.shapes())

    with checked_results() as result:
        a, *details = c.arrays
        for d, length in zip(details, reversed(lengths), strict=True):
            a = synthesize(a, d, w, mode, axis, length, lengths[0])
        result.append(_interval.precondition(a, w, (axis,), True) if pyramid.precondition else a)
    return result[0]


@shows_its_call()
def idwt(
    c: Any,
    d: Any = None,
    wavelet: str | Wavelet | None = None,
    mode: str | None = None,
    *,
    axis: int | None = None,
) -> Array:
    """Invert `dwt`, from its result alone or as ``idwt(a, d, wavelet)``. None stands for zeros.

    Examples
    --------
    >>> c = wl.dwt([1, 5, 4, 6], "haar")
    >>> wl.idwt(c.with_values([c.approximation, [0, 0]]))
    array([3., 3., 5., 5.])
    >>> wl.idwt(None, c.detail(1), "haar")
    array([-2.,  2., -1.,  1.])
    """
    if isinstance(d, str | Wavelet) or hasattr(d, "dec_lo"):
        raise TypeError(
            "the second argument is the details. Write idwt(c), or idwt(a, d, wavelet)."
        )
    alone = d is None and (wavelet is None or hasattr(c, "inverse"))
    return waverec(c if alone else [c, d], wavelet, mode, axis=axis)


@shows_its_call()
def waverec2(
    c: Any,
    wavelet: str | Wavelet | None = None,
    mode: str | None = None,
    *,
    axes: Sequence[int] | None = None,
) -> Array:
    """Invert `wavedec2`. A plain list needs the other arguments, as in `waverec`.

    Examples
    --------
    >>> wl.waverec2(wl.wavedec2(np.ones((5, 7)), "db2")).shape
    (5, 7)
    """
    return admit_coefficients(c, wavelet, mode, axes, 2, "square").inverse()


@shows_its_call()
def waverecn(
    c: Any,
    wavelet: str | Wavelet | None = None,
    mode: str | None = None,
    *,
    axes: Sequence[int] | None = None,
) -> Array:
    """Invert `wavedecn`. A plain list needs the other arguments, as in `waverec`.

    Examples
    --------
    >>> wl.waverecn(wl.wavedecn(np.ones((5, 6, 7)), "db2")).shape
    (5, 6, 7)
    """
    return admit_coefficients(c, wavelet, mode, axes, None, "square").inverse()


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
