"""The σ of noise that is not white, level by level (Johnstone and Silverman, 1997).

Steady noise of any colour has one σ in each level. But the coarser a level, the more of it is
signal. So σ is read from the quiet parts of a level, and believed only if most of it is that quiet.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wavelab._inputs import Array
from wavelab.analysis.shrinkage._channels import rms
from wavelab.transforms.filter_bank._step import analyze
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

QUARTILE = 0.6744897501960817  # half of all standard normal values are smaller than this in size
_ALIKE = 1.2  # estimates within this factor are taken for the same noise
_FEWEST = 24  # coefficients that an estimate needs
_SAMPLES = 2**18  # that are looked at for the colour of the noise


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
        plain = (second > 1.35 * first and third > 1.2 * second) or second < first / 1.8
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
            last = sigma if 2 * sigma < white else white  # a tone may fill the finest details
        elif max(alike, 1 + 5 * doubt) * sigma < last:
            last, growth = sigma, 1.0
        elif len(d) < 256 and sigma > 2.5 * last:
            return  # too steep to be believed of so few: in a short record, that is a cycle
        elif sigma > alike * last and excess < (1.12 if j == 1 else 1.4) + doubt:
            growth = min(sigma / last, 1.15 * growth)  # noise seldom steepens, as a signal does
            last *= growth
        else:
            return
        yield last


def _beneath_events_and_tones(d: Array) -> tuple[float, float]:
    """The σ of the noise in details, and the factor by which they exceed that noise alone."""
    sizes = np.abs(d)
    sigma = np.median(sizes) / QUARTILE
    # Events stand out in time. Normal values cut off at 2.5 σ keep 0.9546 of their deviation.
    for _ in range(4):
        sigma = rms(sizes[sizes <= 2.5 * sigma]) / 0.9546
    # A steady tone stands out in the spectrum of the whole, and a changing one in those of parts.
    beneath = min(_under_the_peaks(d, len(d)), _under_the_peaks(d, 4 * round(len(d) ** 0.5)))
    if sigma > beneath * (1.1 + 3 * len(d) ** -0.5):
        return beneath, 1.0
    return sigma, np.quantile(sizes, 0.8) / (1.2816 * sigma)  # the same quantile of normal sizes


def _under_the_peaks(d: Array, length: int) -> float:
    """σ from the spectra of stretches of this length."""
    size, taper = np.abs(d).max(), np.hanning(length + 2)[1:-1]
    stretches = sliding_window_view(d / size, length)[:: length // 2]
    power = np.abs(np.fft.rfft(stretches * taper)) ** 2 / (taper @ taper)
    # Coloured noise is not flat even within a level, so each band has a median of its own.
    bands = np.array_split(power, np.clip(power.shape[1] // 16, 1, 8), axis=1)
    return float(size * np.sqrt(np.mean([_floor(band) for band in bands])))


def _floor(power: Array) -> float:
    """The mean power of the noise. Its median is ln 2 of that, or 0.6446 if cut off at 3 means."""
    mean = np.median(power) / np.log(2)
    for _ in range(4):
        mean = np.median(power[power <= 3 * mean]) / 0.6446
    return float(mean)


def _picture_levels(levels: Iterator[list[Array]], white: float) -> list[float]:
    """The same for a picture, from its quietest squares."""
    sigmas: list[float] = []
    for j, bands in enumerate(levels):
        squares = np.array([patches(band / white) for band in bands])
        loudness = np.sqrt(np.mean(squares**2, (0, 2)))
        if np.count_nonzero(live := loudness > 1e-6) < 4:
            break
        least, quiet, more = np.quantile(loudness[live], [0.05, 0.2, 0.35])
        # The root mean square of 192 standard normal values is below 0.955 one time in five.
        sigma, unevenness = white * quiet / 0.955, more / least
        if j == 0:
            # Coloured noise is weakest in the diagonal details, which gave `white`.
            finest_unevenness = unevenness
            sigmas.append(sigma if sigma > _ALIKE * white else white)
            continue
        d = squares[:, live & (loudness <= more)]
        kurtosis = np.mean(np.mean(d**4, (1, 2)) / (np.mean(d**2, (1, 2)) ** 2 + 1e-100))
        if j == 1 and unevenness < max(1.28, 0.9 * finest_unevenness) and kurtosis > 4:
            return []  # even all over, yet far from normal: a texture
        if j == 2 and unevenness < 1.3 and sigma / sigmas[1] > 1.15 * sigmas[1] / sigmas[0] > 1.5:
            return []  # noise seldom steepens, as a texture does
        allowed = 1.12 if sigmas[-1] == white else 1.75 if j == 1 else 1.3
        if _ALIKE * sigma < sigmas[-1] or (sigma > _ALIKE * sigmas[-1] and unevenness < allowed):
            sigmas.append(sigma)
        else:
            break
    return sigmas


def patches(values: Array) -> Array:
    """One row for each whole stretch of 16 values, or each square of 8 by 8."""
    side = 16 if values.ndim == 1 else 8
    whole = values[tuple(slice(n - n % side) for n in values.shape)]
    if values.ndim == 2:
        whole = whole.reshape(len(whole) // side, side, whole.shape[1] // side, side).swapaxes(1, 2)
    return whole.reshape(-1, side**values.ndim)
