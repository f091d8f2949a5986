"""From the arguments of a discrete transform to its result: axes, levels and gaps are checked."""

from math import prod
from typing import Any

import numpy as np

from wavelab._inputs import (
    admit,
    admit_axes,
    frozen,
    require_finite_result,
    require_memory,
    switch,
    whole,
)
from wavelab.data._signal import sampling_of
from wavelab.transforms.filter_bank._boundaries import admit_mode
from wavelab.transforms.filter_bank._step import coefficient_count
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.transforms.pyramid._levels import Scheme
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet


def deepest_level(n: int, w: Wavelet, mode: str) -> int:
    """The most steps that `n` samples allow: the last one leaves a single period or block."""
    if mode == "interval":
        from wavelab.transforms.filter_bank import _interval

        return _interval.deepest_level(n, w)
    return (n - 1).bit_length()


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


def decompose(
    x: Any,
    wavelet: str | Wavelet,
    mode: str | None,
    level: int | None,
    axes: Any,
    count: int | None,
    kind: str,
    fs: float | None,
    precondition: bool,
) -> Coefficients:
    """Transform `x` along `count` axes, or along any number if that is None."""
    w = find_wavelet(wavelet)
    mode = admit_mode(mode, w)
    values, sampling = admit(x, finite=mode == "interval"), sampling_of(x, fs)
    axes = admit_axes(values.shape, axes, count, x)
    level = min([admit_level(level, n, w, mode) for n in sorted(values.shape[i] for i in axes)])
    if kind == "stationary":
        shape = (1 + level * (2 ** len(axes) - 1), *values.shape)
        require_memory(shape, values.itemsize, "the transform", "Use fewer levels or samples.")
    elif values.ndim > 1:
        # A filter much longer than an axis multiplies the size, and does so along each such axis.
        growth = prod(
            2 * coefficient_count(values.shape[i], w, mode) / values.shape[i] for i in axes
        )
        if growth > 2:
            cure = "Use mode='periodization' or a shorter wavelet."
            require_memory([int(growth * values.size)], values.itemsize, "the transform", cure)
    precondition = switch(precondition, "precondition") and mode == "interval"
    scheme = Scheme(w, mode, level, axes, values.shape, kind, precondition)
    with np.errstate(invalid="ignore", over="ignore"):
        arrays = scheme.forward(values)
    # Every sample reaches the last approximation, so a look at that spares a pass over them all.
    require_finite_result(arrays[0], values)
    group = "array" if count == 1 or kind == "rectangular" else "triple" if count else "dict"
    return Coefficients(tuple(map(frozen, arrays)), sampling, scheme, group)


def reconstruct(c: Coefficients) -> np.ndarray:
    """Invert a result, and explain to those who bring a plain list."""
    if not isinstance(c, Coefficients):
        if hasattr(c, "inverse"):
            raise TypeError(f"a {type(c).__name__} is another transform. Call its inverse().")
        raise TypeError(
            f"got a {type(c).__name__}, which does not know its wavelet, mode or length. Pass the "
            "result c of the transform, or a changed copy: c.with_values([cA, cD, ...])."
        )
    return c.inverse()
