"""The stationary wavelet transform: the filter bank without downsampling.

Level j filters the previous approximation with 2^(j−1) − 1 zeros between the taps, the algorithm
"à trous". Every array keeps the length of the signal, which is taken as periodic, and a shift of
the signal only shifts the coefficients. The inverse averages the reconstructions of all shifts.
"""

from collections.abc import Sequence
from typing import Any

from wavelab._habits import shows_its_call
from wavelab._inputs import Array, checked_results
from wavelab.transforms.filter_bank._stationary_step import analyze_stationary
from wavelab.transforms.pyramid._arguments import admit_pyramid
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.transforms.pyramid._from_lists import admit_coefficients
from wavelab.wavelets._wavelet import Wavelet


@shows_its_call()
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

    The default level is that of `wavedec`, so 5 for 256 samples and db4. PyWavelets' `swt` goes on
    for as long as the length can be halved, which is 8 there.

    Examples
    --------
    >>> wl.swt(np.arange(1001), "db2", level=3).to_array().shape
    (4, 1001)
    """
    samples, sampling, pyramid = admit_pyramid(
        x, wavelet, "periodization", level, axis, kind="stationary", fs=fs
    )
    w, (axis,) = pyramid.wavelet, pyramid.axes

    with checked_results(samples) as c:
        a = samples
        for j in range(pyramid.level):
            a, d = analyze_stationary(a, w, axis, gap=2**j)
            c.insert(0, d)
        c.insert(0, a)
    return Coefficients(tuple(c), sampling, pyramid, "array")


@shows_its_call()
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
    samples, sampling, pyramid = admit_pyramid(
        x, wavelet, "periodization", level, axes, 2, kind="stationary"
    )
    with checked_results(samples) as c:
        c += pyramid.forward(samples)
    return Coefficients(tuple(c), sampling, pyramid, "triple")


@shows_its_call()
def iswt(c: Any, wavelet: str | Wavelet | None = None, *, axis: int | None = None) -> Array:
    """Invert `swt`. A plain list needs the wavelet again, and may hold None for zeros.

    Examples
    --------
    >>> wl.iswt(wl.swt([1, 2, 3, 4, 5], "db2"))
    array([1., 2., 3., 4., 5.])
    """
    return admit_coefficients(c, wavelet, None, axis, 1, "stationary").inverse()


@shows_its_call()
def iswt2(
    c: Any, wavelet: str | Wavelet | None = None, *, axes: Sequence[int] | None = None
) -> Array:
    """Invert `swt2`. A plain list needs the wavelet again, and may hold None for zeros.

    Examples
    --------
    >>> wl.iswt2(wl.swt2([[1, 2, 3], [4, 5, 6]], "haar"))
    array([[1., 2., 3.],
           [4., 5., 6.]])
    """
    return admit_coefficients(c, wavelet, None, axes, 2, "stationary").inverse()
