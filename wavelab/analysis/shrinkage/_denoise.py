"""Denoising by wavelet shrinkage (Donoho and Johnstone, 1994), as noted by Jawerth and Sweldens.

An orthogonal transform leaves white noise white, with the same deviation σ in every coefficient,
while it gathers a piecewise smooth signal in a few large ones. So transform, shrink the details,
and invert. The finest details d are nearly all noise, and give σ ≈ median|d| / 0.6745. The
stationary transform averages the result over all shifts (Coifman and Donoho, 1995).
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, choose, positive, switch
from wavelab.analysis.shrinkage._channels import as_channels, band_norms
from wavelab.analysis.shrinkage._thresholds import RULES, THRESHOLD_MODES, rule_threshold, shrunk
from wavelab.transforms.filter_bank._step import analyze
from wavelab.transforms.pyramid._arguments import admit_level
from wavelab.transforms.pyramid._coefficients import Coefficients
from wavelab.transforms.pyramid._stationary import swt, swt2
from wavelab.transforms.pyramid._wavedec import wavedecn
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

_QUARTILE = 0.6744897501960817  # half of all standard normal values are smaller than this in size
_TILE = 2**20  # samples transformed at a time, since each gives up to 13 coefficients
_ENOUGH = 2**15  # coefficients to judge a threshold by


def noise_level(x: Any, *, axes: Any = None) -> float:
    """The deviation of the white noise in a signal or picture, from its finest details.

    Stretches with no detail at all, such as a saturated sky, are left out unless they are the
    greater part. Fewer than eight samples tell nothing, and give 0. `axes` is as for `denoise`.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(scale=0.5, size=2048)
    >>> round(wl.noise_level(wl.data.blocks() + noise), 1)
    0.5
    """
    stack = as_channels(admit(x), axes)[0]
    parts = (stack.real, stack.imag) if stack.dtype.kind == "c" else (stack,)
    return math.hypot(*map(_deviation, parts))


def _deviation(stack: Array) -> float:
    details = stack
    for axis, n in enumerate(stack.shape[1:], 1):
        if n >= 4:
            moments = 4 if n >= 32 else 2
            details = analyze(details, find_wavelet(f"db{moments}"), "zero", axis)[1]
            details = details.take(range(moments - 1, n // 2), axis)  # those clear of both ends
    if details is stack or details[0].size < 3:
        return 0.0
    size = np.abs(details)
    size = size[size > 16 * np.finfo(stack.dtype).eps * np.abs(stack).max()]
    return float(np.median(size)) / _QUARTILE if 2 * size.size > details.size else 0.0


def denoise(
    x: Any,
    wavelet: str | Wavelet = "sym4",
    *,
    level: int | None = None,
    rule: str | float = "sure",
    mode: str = "garrote",
    sigma: float | None = None,
    invariant: bool = True,
    axes: Any = None,
) -> Array:
    """Remove white noise from a signal, or from a grey or colour picture, of any size.

    Parameters
    ----------
    x : array_like or Signal
        Samples, (rows, columns), or (rows, columns, 3 or 4). Colour is treated as brightness and
        two differences. The result has the same shape and scale, and is not clipped.
    wavelet : str or Wavelet
    level : int, optional
        By default up to 7 for a signal and 4 for a picture. The approximation is left as it is.
    rule : {"sure", "universal", "bayes"} or float
        How each band gets its threshold (see `choose_threshold`), or the threshold in units of σ.
    mode : {"garrote", "hard", "soft"}
        How a coefficient is shrunk, as in `threshold`.
    sigma : float, optional
        The deviation of the noise. By default it is each channel's `noise_level`; where that is
        0, nothing changes. Give it when the signal itself fills the highest octave.
    invariant : bool
        Whether to average over all shifts, which is slower and leaves fewer ripples.
    axes : int or pair of int, optional
        The axes to transform, if `x` is a batch of signals or pictures.

    Examples
    --------
    >>> clean = 10 * wl.data.doppler()
    >>> noisy = clean + np.random.default_rng(0).normal(size=2048)
    >>> print(np.std(noisy - clean).round(1), np.std(wl.denoise(noisy) - clean).round(1))
    1.0 0.2
    """
    values, w, mode = (
        admit(x),
        find_wavelet(wavelet),
        choose(mode, THRESHOLD_MODES, "threshold mode"),
    )
    rule = (
        choose(rule, RULES, "rule") if isinstance(rule, str) else positive(rule, "rule", zero=True)
    )
    sigma = None if sigma is None else positive(sigma, "sigma", zero=True)
    if switch(invariant, "invariant") and not w.compact:
        raise ValueError(f"the filters of {w.name} are infinitely long. Give invariant=False.")
    stack, restore = as_channels(values, axes)
    shape = stack.shape[1:]
    if min(shape) == 1:
        return values.copy()
    if level is None:
        level = min(max(min(shape).bit_length() - 3, 1), 7 if len(shape) == 1 else 4)
    level = admit_level(level, min(shape), w, "periodization")
    gains = band_norms(w, level, len(shape), dual=True)

    def clean(channel: Array, sigma: float) -> Array:
        def shrink_details(c: Coefficients, inner: Any = ()) -> Array:
            arrays = [c.approximation]
            for d, noise in zip(c.arrays[1:], sigma * gains[1:], strict=True):
                arrays.append(shrunk(d, _limit(d[inner], noise, rule, mode, channel.size), mode))
            return replace(c, arrays=tuple(arrays)).inverse()

        if sigma == 0:
            return channel
        if invariant:
            return _by_tiles(channel, w, level, shrink_details)
        return shrink_details(wavedecn(channel, w, level=level, axes=range(channel.ndim)))

    def clean_all(part: Array) -> Array:
        return np.stack([clean(c, _deviation(c[None]) if sigma is None else sigma) for c in part])

    if values.dtype.kind == "c":
        # Circular noise of deviation σ has σ/√2 in each part.
        sigma = sigma and sigma / 2**0.5
        return restore(clean_all(stack.real) + 1j * clean_all(stack.imag))
    return restore(clean_all(stack))


def _limit(details: Array, sigma: float, rule: str | float, mode: str, n: int) -> float:
    if not isinstance(rule, str):
        return rule * sigma
    if rule == "sure":
        step = max(int((details.size / _ENOUGH) ** (1 / details.ndim)), 1)
        details = details[(slice(None, None, step),) * details.ndim]
    return rule_threshold(details, sigma, rule, mode, n)


def _by_tiles(channel: Array, w: Wavelet, level: int, clean: Callable[..., Array]) -> Array:
    """Clean the stationary transform of each tile, with a margin that is mirrored at the ends."""
    block, side = 2**level, round(_TILE ** (1 / channel.ndim))
    # A picture's margin is dear, and covers only the central taps, which carry nearly all weight.
    margin = block * (len(w.dec_lo) if channel.ndim == 1 else min(len(w.dec_lo) // 2, 4))
    padded = np.pad(channel, (margin, margin + block), "symmetric")
    cuts = [np.linspace(0, n, 1 - (-n // side)).astype(int) for n in channel.shape]
    result = np.empty_like(channel)
    for tile in product(*map(pairwise, cuts)):
        # The transform is quickest on a length that halves evenly.
        wide = padded[tuple(slice(a, b + 2 * margin + (a - b) % block) for a, b in tile)]
        c = swt(wide, w, level, axis=0) if wide.ndim == 1 else swt2(wide, w, level, axes=(0, 1))
        inner = tuple(slice(margin, margin + b - a) for a, b in tile)
        result[tuple(slice(a, b) for a, b in tile)] = clean(c, inner)[inner]
    return result
