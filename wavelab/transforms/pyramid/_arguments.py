"""The arguments of a discrete transform: its axes, level and size are checked here."""

from math import prod
from typing import Any

from wavelab._inputs import Array, admit, admit_axes, is_table, require_memory, switch, whole
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms.filter_bank import _interval
from wavelab.transforms.filter_bank._boundaries import admit_mode
from wavelab.transforms.pyramid._levels import Pyramid
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet


def deepest_level(n: int, w: Wavelet, mode: str) -> int:
    """The most steps that `n` samples allow: the last one leaves a single period or block."""
    return _interval.deepest_level(n, w) if mode == "interval" else (n - 1).bit_length()


def admit_level(level: int | None, n: int, w: Wavelet, mode: str) -> int:
    """The level asked for, or the deepest at which some coefficient is clear of both ends."""
    deepest = deepest_level(n, w, mode)
    if level is None:
        # An infinite filter has no such level, and stops where one of 16 taps would.
        taps = len(w.rec_lo) if w.compact else 16
        level = max(1, min(deepest, (n // (taps - 1)).bit_length() - 1))
    if whole(level, "level", 1) > deepest:
        cure = f"Give a level from 1 to {deepest}." if deepest else "Choose another mode."
        how = f" with {w.name} on the interval" if mode == "interval" else ""
        raise ValueError(
            f"level is {level}, and the deepest level for {n} samples{how} is {deepest}. {cure}"
        )
    return int(level)


def admit_pyramid(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None,
    level: int | None,
    axes: Any,
    count: int | None = 1,
    *,
    kind: str = "square",
    fs: float | None = None,
    precondition: bool = False,
) -> tuple[Array, Sampling, Pyramid]:
    """The samples, their time axis, and the transform along `count` axes, or along any number.

    Gaps in the samples are left for `checked_results` to find.
    """
    w = find_wavelet(wavelet)
    mode = admit_mode(mode, w)
    samples = admit(x, finite=mode == "interval")
    axes = admit_axes(samples.shape, axes, count, x)
    level = admit_level(level, min(map(samples.shape.__getitem__, axes)), w, mode)
    precondition = switch(precondition, "precondition") and mode == "interval"
    pyramid = Pyramid(w, mode, level, axes, samples.shape, kind, precondition)
    if kind == "stationary" or samples.ndim > 1:
        _require_room(pyramid, samples.itemsize)
    across_a_table = axes != (0,) and is_table(x)  # its dates then label the other axis
    return samples, sampling_of(None if across_a_table else x, fs), pyramid


def _require_room(pyramid: Pyramid, itemsize: int) -> None:
    """A filter that is long beside an axis multiplies the size, and does so along each of them."""
    samples, *shapes = pyramid.shapes()
    if pyramid.kind == "rectangular":
        size = prod(
            shapes[-1][i] + sum(shape[i] for shape in shapes) if i in pyramid.axes else n
            for i, n in enumerate(samples)
        )
    else:
        size = prod(shapes[-1]) + (2 ** len(pyramid.axes) - 1) * sum(map(prod, shapes))
    if pyramid.kind == "stationary":
        require_memory([size], itemsize, "the transform", "Use fewer levels or samples.")
    elif size > 2 * prod(samples):
        cure = "Use mode='periodization', a shorter wavelet or fewer levels."
        require_memory([size], itemsize, "the transform", cure)
