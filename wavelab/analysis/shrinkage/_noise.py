"""How much noise a signal holds.

The finest details d are nearly all noise, and give σ ≈ median|d| / 0.6745 (Donoho and Johnstone,
1994). That is the σ of every level if the noise is white, and otherwise only where the search
through the levels begins.
"""

from typing import Any

import numpy as np

from wavelab._inputs import Array, warn
from wavelab.analysis.shrinkage._channels import Channels, rms
from wavelab.analysis.shrinkage._noise_levels import (
    QUARTILE,
    level_sigmas,
    patches,
    plainly_coloured,
)
from wavelab.transforms.filter_bank._step import analyze
from wavelab.transforms.pyramid._arguments import admit_level
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet


def noise_level(x: Any, *, levels: int | None = None, axes: Any = None) -> Any:
    """The deviation σ of the noise in a signal or picture.

    Parameters
    ----------
    x, axes
        As for `denoise`. Of a colour picture, the answer is the noise in one of red, green and
        blue. The signals of a batch or table are taken together.
    levels : int, optional
        Give an array with the σ of so many levels, finest first. Without it the answer is one
        number, from the finest details, and is the whole truth only if the noise is white.

    Notes
    -----
    Stretches with no detail at all, such as a saturated sky or a mask, are left out. Fewer than
    eight samples tell nothing, and give 0. A level that is too short, or too full of signal to
    show its noise, gets the σ of the one before. A signal that is itself like noise, as hiss or
    a fine texture is, counts as noise.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(scale=0.5, size=2048)
    >>> round(wl.noise_level(wl.data.blocks() + noise), 1)
    0.5
    >>> wl.noise_level(np.convolve(noise, [1, 1]), levels=3).round(1)
    array([0.4, 0.8, 0.8])
    """
    channels = Channels(x, axes)
    stack, rounding = channels.stack, channels.rounding()
    if channels.picture_channels:
        stack = stack[: channels.picture_channels]
    if levels is not None:
        w = find_wavelet("sym4")
        levels = admit_level(levels, min(stack.shape[1:]), w, "periodization")
    sigmas = []
    for part in (stack.real, stack.imag) if stack.dtype.kind == "c" else (stack,):
        details = [_finest_details(channel) for channel in part]
        each = np.array([_from_median(*pair) for pair in zip(details, rounding, strict=False)])
        if levels is not None:
            table = [level_sigmas(c, white, w, levels) for c, white in zip(part, each, strict=True)]
            sigmas.append([rms(column) for column in np.transpose(table)])
            continue
        noisy = [d for d, sigma in zip(details, each, strict=True) if sigma]
        together = _from_median(np.concatenate([[], *noisy]), 0)
        if channels.colour:
            # After JPEG most noise is in the brightness, and a median over all three would miss it.
            alike = np.interp(each.min() / (each.max() or 1), [0.25, 0.5], [0, 1])
            together = alike * together + (1 - alike) * rms(each)
        elif noisy and noisy[0].size >= 32 and each.max() > 3 * each[each > 0].min():
            warn(
                f"the noise of the {len(each)} signals in x differs more than threefold, and one "
                "number fits none of them. Ask for each alone, as denoise does without a sigma."
            )
        sigmas.append([together])
    total = channels.scale * np.hypot.reduce(sigmas, axis=0)
    return float(total[0]) if levels is None else total


def _white_sigmas(stack: Array, rounding: Array) -> Array:
    """The σ of each real channel, or 0 where it is no more than the channel's `rounding`."""
    return np.array(
        [_from_median(_finest_details(c), r) for c, r in zip(stack, rounding, strict=True)]
    )


def _from_median(sizes: Array, rounding: float) -> float:
    sigma = float(np.median(sizes)) / QUARTILE if sizes.size else 0.0
    return sigma if sigma > rounding else 0.0


def _finest_details(channel: Array) -> Array:
    """The sizes of the finest details, but for those of flat stretches and of the two ends."""
    details = samples = channel.astype(float, copy=False)
    for axis, n in enumerate(channel.shape):
        if n >= 4:
            moments = 4 if n >= 32 else 2
            w, inner = find_wavelet(f"db{moments}"), range(moments - 1, n // 2)
            details = analyze(details, w, "zero", axis)[1].take(inner, axis)
            samples = samples.take(range(0, 2 * len(inner), 2), axis)
    if details.size < 3 or details.shape == channel.shape:
        return np.empty(0)
    sizes = np.abs(details)
    # Rounding is judged by the samples nearby, so that one huge value does not hide all the rest.
    live = sizes > 16 * np.finfo(float).eps * np.abs(samples)
    if 2 * np.count_nonzero(live) > live.size:
        return sizes[live]
    # Most is flat. The rest may be a noisy patch, or only the edges of a clean drawing.
    changing = np.diff(samples, append=0) != 0
    patch = patches(live).all(1) & (patches(changing).mean(1) > 0.6)
    return patches(sizes)[patch].ravel()


def sigma_table(channels: Channels, sigma: Any, w: Wavelet, level: int) -> Array:
    """What `denoise` makes of `sigma`: a row for each real channel, and a column for each level."""
    stack, rounding = channels.real, channels.rounding()
    parts = len(stack) // len(channels.stack)
    if sigma is not None and not isinstance(sigma, str):
        # Circular complex noise of deviation σ has σ/√2 in each of its two parts.
        table = np.full((len(stack), level), sigma / channels.scale / parts**0.5)
        if channels.colour and parts == 1:
            table[0] = _in_brightness(table[0], _white_sigmas(stack[:3], rounding[:3]))
        return table
    white = _white_sigmas(stack, np.tile(rounding, parts))
    _warn_if_idle(channels, white)
    if sigma == "levels":
        return np.array([level_sigmas(c, s, w, level) for c, s in zip(stack, white, strict=True)])
    for channel, finest in zip(stack[:8], white, strict=False):
        if level > 1 and (found := plainly_coloured(channel, finest, w)) is not None:
            warn(
                "the noise does not look white: from the finest level on, its σ is about "
                f"{', '.join(f'{s * channels.scale:.2g}' for s in found)}. Give sigma='levels' to "
                "remove it level by level, or a number as sigma to treat it as white."
            )
            break
    return np.repeat(white[:, None], level, 1)


def _warn_if_idle(channels: Channels, white: Array) -> None:
    if not white.any():
        warn(
            "denoise changed nothing: x has too few samples to show noise, or none in its finest "
            "details. If it is noisy all the same, give the deviation as sigma."
        )
    elif not channels.picture_channels and channels.stack.dtype.kind != "c":
        stack = channels.stack
        if quiet := [i for i, channel in enumerate(stack) if not white[i] and np.ptp(channel)]:
            warn(
                f"denoise left signal {quiet[0]} as it was ({len(quiet)} in all), having found no "
                "noise in it. If it is noisy all the same, pass it alone and give sigma."
            )


def _in_brightness(sigmas: Array, found: Array) -> Array:
    """The σ of the brightness, given that of red, green and blue, and what each channel shows.

    Where the three share their noise, as a grey picture's do, the differences of colour have none
    and the brightness has up to √3 σ.
    """
    if not found[0] or not sigmas[0]:
        return sigmas
    shown = np.minimum(found[1:] / (0.6 * min(found[0], sigmas[0])), 1)
    factor = np.sqrt(3 - shown @ shown)
    if shown.max() > 0.01:  # JPEG has only smoothed the differences, so go no further than is seen
        factor = np.clip(found[0] / sigmas[0], 1, factor)
    return factor * sigmas
