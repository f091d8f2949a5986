"""The arguments of a discrete transform: its axes, level and size are checked here."""

from functools import lru_cache
from math import prod
from types import NoneType
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, admit_axes, is_table, require_memory, switch, whole
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms.filter_bank import _interval
from wavelab.transforms.filter_bank._boundaries import admit_mode
from wavelab.transforms.pyramid._levels import Pyramid
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

_UNTIMED = Sampling()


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
    is_plain = type(x) is np.ndarray and x.ndim == 1 == count and kind == "square"
    if is_plain and axes is fs is None and type(level) in (int, NoneType) and mode != "interval":
        switch(precondition, "precondition")
        return admit(x, finite=False), _UNTIMED, _of_one_signal(w, mode, level, x.shape)
    samples = admit(x, finite=mode == "interval")
    axes = admit_axes(samples.shape, axes, count, x)
    level = admit_level(level, min(map(samples.shape.__getitem__, axes)), w, mode)
    precondition = switch(precondition, "precondition") and mode == "interval"
    pyramid = Pyramid(w, mode, level, axes, samples.shape, kind, precondition)
    if kind == "stationary" or samples.ndim > 1:
        _require_room(pyramid, samples.itemsize)
    across_a_table = axes != (0,) and is_table(x)  # its dates then label the other axis
    return samples, sampling_of(None if across_a_table else x, fs), pyramid


@lru_cache(maxsize=256)
def _of_one_signal(w: Wavelet, mode: str, level: int | None, shape: tuple[int]) -> Pyramid:
    """Kept, since for a short signal the checks take as long as a level of the transform."""
    axes = admit_axes(shape, None, 1)
    return Pyramid(w, mode, admit_level(level, shape[0], w, mode), axes, shape, "square")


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
