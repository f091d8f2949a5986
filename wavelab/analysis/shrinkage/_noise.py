"""How much noise a signal holds: one σ if it is white, or one for each level.

The finest details d are nearly all noise, and give σ ≈ median|d| / 0.6745 (Donoho and Johnstone,
1994). Steady noise of any other colour has a σ of its own in each level (Johnstone and Silverman,
1997). But the coarser a level, the more of it is signal. So there σ is read from the quiet parts,
and believed only if most of the level is that quiet.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.analysis.shrinkage._channels import Channels, rms
from wavelab.transforms.filter_bank._step import analyze
from wavelab.transforms.pyramid._arguments import admit_level
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

_QUARTILE = 0.6744897501960817  # half of all standard normal values are smaller than this in size
_ALIKE = 1.2  # estimates within this factor are taken for the same noise
_FEWEST = 24  # coefficients that an estimate needs
_SAMPLES = 2**18  # that are looked at for the colour of the noise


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
        details = [finest_details(channel) for channel in part]
        each = np.array([_from_median(*pair) for pair in zip(details, rounding, strict=False)])
        if levels is not None:
            table = [level_sigmas(c, white, w, levels) for c, white in zip(part, each, strict=True)]
            sigmas.append([rms(column) for column in np.transpose(table)])
        elif channels.colour and each.max() > _ALIKE * each.min():
            sigmas.append([rms(each)])  # the noise is mostly in the brightness, as after JPEG
        else:
            noisy = [d for d, sigma in zip(details, each, strict=True) if sigma]
            sigmas.append([_from_median(np.concatenate([[], *noisy]), 0)])
    total = channels.scale * np.hypot.reduce(sigmas, axis=0)
    return float(total[0]) if levels is None else total


def white_sigmas(stack: Array, rounding: Array) -> Array:
    """The σ of each real channel, or 0 where it is no more than the channel's `rounding`."""
    return np.array(
        [_from_median(finest_details(c), r) for c, r in zip(stack, rounding, strict=True)]
    )


def _from_median(sizes: Array, rounding: float) -> float:
    sigma = float(np.median(sizes)) / _QUARTILE if sizes.size else 0.0
    return sigma if sigma > rounding else 0.0


def finest_details(channel: Array) -> Array:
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
    patch = _blocks(live).all(1) & (_blocks(changing).mean(1) > 0.6)
    return _blocks(sizes)[patch].ravel()


def _blocks(values: Array) -> Array:
    """One row for each whole stretch of 16 values, or each square of 8 by 8."""
    side = 16 if values.ndim == 1 else 8
    whole = values[tuple(slice(n - n % side) for n in values.shape)]
    if values.ndim == 2:
        whole = whole.reshape(len(whole) // side, side, whole.shape[1] // side, side).swapaxes(1, 2)
    return whole.reshape(-1, side**values.ndim)


def level_sigmas(channel: Array, white: float, w: Wavelet, level: int) -> Array:
    """The σ of each level of a real channel, finest first, given that of its finest details."""
    sigmas = np.full(level, white)
    believed = _signal_levels if channel.ndim == 1 else _picture_levels
    for j, sigma in enumerate(believed(_inner_details(channel, w, level), white) if white else ()):
        sigmas[j:] = sigma
    return sigmas


def plainly_coloured(channel: Array, white: float, w: Wavelet) -> Array | None:
    """The σ of the three finest levels, if they differ beyond doubt and by enough to matter."""
    if channel.size < 500:
        return None
    sigmas = level_sigmas(channel, white, w, 3)
    if channel.ndim == 2:
        plain = sigmas.max() > max(1.7 * white, 0.1 * rms(channel - channel.mean()))
    else:
        # Two steps up, since a cycle or a rough signal can fill one level as evenly as noise does.
        first, second, third = sigmas
        plain = (second > 1.35 * first and third > 1.2 * second) or second < white / 1.8
    return sigmas if plain else None


def _inner_details(channel: Array, w: Wavelet, level: int) -> Iterator[list[Array]]:
    """Each level's bands, clear of the ends, for as long as they are large enough to judge."""
    side = round(_SAMPLES ** (1 / channel.ndim)) * channel.ndim
    middle = tuple(slice(max(n - side, 0) // 2, (n + side) // 2) for n in channel.shape)
    approximation = channel[middle].astype(float)
    if not w.compact or not w.orthogonal:
        w = find_wavelet("sym4")
    for _ in range(level):
        bands = [approximation]
        for axis, n in enumerate(approximation.shape):
            inner = range(len(w.dec_lo) // 2 - 1, n // 2)
            if len(inner) < (_FEWEST if channel.ndim == 1 else 16):
                return
            bands = [h.take(inner, axis) for band in bands for h in analyze(band, w, "zero", axis)]
        approximation, *details = bands
        yield details


def _signal_levels(levels: Iterator[list[Array]], white: float) -> Iterator[float]:
    """The σ of one level after another, until the noise levels off or the signal hides it."""
    last, growth = white, np.inf
    for j, (d,) in enumerate(levels):
        d = d[np.abs(d) > 1e-9 * np.quantile(np.abs(d), 0.95)]
        if len(d) < _FEWEST:
            return
        sigma, excess = _beneath_events_and_tones(d)
        doubt = len(d) ** -0.5
        # White noise is the rule, and it takes firmer evidence to leave it than to go on.
        alike = max(_ALIKE, 1 + 3.5 * doubt) if j < 2 else _ALIKE
        if j == 0:
            last = sigma if alike * sigma < white else white
        elif alike * sigma < last:
            last, growth = sigma, 1.0
        elif sigma > alike * last and excess < (1.12 if j == 1 else 1.4) + doubt:
            growth = min(sigma / last, 1.15 * growth)  # noise seldom steepens, as a signal does
            last *= growth
        else:
            return
        yield last


def _beneath_events_and_tones(d: Array) -> tuple[float, float]:
    """The σ of the noise in details, and the factor by which they exceed that noise alone."""
    sizes = np.abs(d)
    sigma = np.median(sizes) / _QUARTILE
    # Events stand out in time. Normal values cut off at 2.5 σ keep 0.9546 of their deviation.
    for _ in range(4):
        sigma = rms(sizes[sizes <= 2.5 * sigma]) / 0.9546
    # Tones stand out in frequency. The median power of noise is ln 2 times its mean.
    taper = np.hanning(len(d) + 2)[1:-1]
    power = np.abs(np.fft.rfft(d / sizes.max() * taper)) ** 2 / (taper @ taper)
    parts = np.array_split(power, np.clip(len(power) // 16, 1, 8))
    beneath = sizes.max() * np.sqrt(np.mean([np.median(part) for part in parts]) / np.log(2))
    if sigma > beneath * (1.1 + 3 * len(d) ** -0.5):
        return beneath, 1.0
    return sigma, np.quantile(sizes, 0.8) / (1.2816 * sigma)  # the same quantile of normal sizes


def _picture_levels(levels: Iterator[list[Array]], white: float) -> list[float]:
    """The same for a picture, from its quietest squares."""
    sigmas: list[float] = []
    for j, bands in enumerate(levels):
        squares = np.array([_blocks(band / white) for band in bands])
        loudness = np.sqrt(np.mean(squares**2, (0, 2)))
        if np.count_nonzero(live := loudness > 1e-6) < 4:
            break
        least, quiet, more = np.quantile(loudness[live], [0.05, 0.2, 0.35])
        # The root mean square of 192 standard normal values is below 0.955 one time in five.
        sigma, unevenness = white * quiet / 0.955, more / least
        if j == 0:
            # Coloured noise is weaker in the diagonal details, which gave `white`, than in the rest.
            sigmas.append(sigma if sigma > _ALIKE * white else white)
            continue
        d = squares[:, live & (loudness <= more)]
        kurtosis = np.mean(np.mean(d**4, (1, 2)) / (np.mean(d**2, (1, 2)) ** 2 + 1e-100))
        if j == 1 and unevenness < 1.28 and kurtosis > 4:
            return []  # even all over, yet far from normal: a texture
        allowed = 1.12 if sigmas[-1] == white else 1.75 if j == 1 else 1.3
        if _ALIKE * sigma < sigmas[-1] or (sigma > _ALIKE * sigmas[-1] and unevenness < allowed):
            sigmas.append(sigma)
        else:
            break
    return sigmas
