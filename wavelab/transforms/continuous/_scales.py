"""The rows of a continuous transform: their scales, and the band of frequencies that they span.

A wavelet whose spectrum peaks at f₀ cycles per unit peaks at f₀ / a cycles per sample when it is
stretched to the scale a. A complex one sees frequencies of one sign, and its conjugate the others.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from wavelab._inputs import Array, admit, frozen, warn
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet

_VOICES = 12  # default scales to an octave
NEARLY_NYQUIST = 0.475  # cycles per sample: a band that ends above this leaves nothing out


class Rows(NamedTuple):
    scales: Array
    negative: Array  # True for a row of negative frequency, which uses the conjugate of ψ
    highest: float  # where the band ends, in cycles per sample


def admit_rows(scales: Any, frequencies: Any, w: ContinuousWavelet, n: int, fs: float) -> Rows:
    """The rows that were asked for, by scale or by frequency, or the default ones for n samples."""
    if frequencies is not None:
        if scales is not None:
            raise ValueError("both scales and frequencies are given. Give one of them.")
        cycles = _cycles_per_sample(frequencies, w, fs)
        scales, negative = w.frequency / abs(cycles), cycles < 0
    else:
        scales = _default_scales(w, n) if scales is None else _in_samples(scales, w, fs)
        negative = np.zeros(len(scales), bool)
    highest = w.frequency / scales.min()
    # Scales 1, 2, 3, ... are meant to hold all that is fine, wherever the first of them peaks.
    if highest >= NEARLY_NYQUIST or (frequencies is None and scales.min() <= 1):
        highest = math.inf
    return Rows(frozen(scales), frozen(negative), highest)


def _default_scales(w: ContinuousWavelet, n: int) -> Array:
    octaves = max(math.log2(n / (4 * w._radius * w.frequency)), 1)
    voices = max(_VOICES, math.ceil(w._radius * w.frequency * 2) if not w.real else 0)
    return 2 * w.frequency * 2 ** (np.arange(int(voices * octaves) + 1) / voices)


def _numbers(given: Any, name: str) -> Array:
    return np.array(admit(given, name=name, ndim=(0, 1), real=True, scalar=True), float, ndmin=1)


def _cycles_per_sample(frequencies: Any, w: ContinuousWavelet, fs: float) -> Array:
    f = _numbers(frequencies, "frequencies")
    if not f.all():
        raise ValueError(
            f"frequencies[{abs(f).argmin()}] is 0, which no scale reaches. Give frequencies above 0"
            f"{' or below it' * (not w.real)}; the mean is in the result's trend."
        )
    if abs(f).max() > fs / 2 * (1 + 1e-9):
        raise ValueError(
            f"the frequency {f[abs(f).argmax()]:g} is beyond the Nyquist frequency {fs / 2:g}. "
            "Give lower ones, or the signal's true rate as fs."
        )
    if w.real and f.min() < 0:
        raise ValueError(
            f"frequencies[{f.argmin()}] is {f.min():g}, and the real wavelet {w.name} cannot tell "
            f"that from {-f.min():g}. Give frequencies above 0, or use wavelet='morlet'."
        )
    return f / fs


def _in_samples(given: Any, w: ContinuousWavelet, fs: float) -> Array:
    """The scales, unless they are so small that they must be meant as times."""
    a = _numbers(given, "scales")
    if a.min() <= 0:
        raise ValueError(f"scales[{a.argmin()}] is {a.min():g}. Give scales above 0.")
    nyquists = 2 * w.frequency / a
    beyond, farthest = nyquists > 1 + 1e-9, nyquists.max()
    message = (
        f"scales are in samples, so {beyond.sum()} of these {len(a)} lie above the Nyquist "
        f"frequency, where the signal has nothing. Give scales from {2 * w.frequency:.3g} up, or "
        f"give frequencies. If they are times, multiply them by fs{f' = {fs:g}' * (fs != 1)}."
    )
    # A few rows up there are harmless, and complete the integral over all scales.
    if a.min() < 1 and beyond.mean() > 0.5 and farthest > 4:
        raise ValueError(message)
    if beyond.all() or farthest > (2 if a.max() <= 1 else 16):
        warn(message)
    return a


def warn_of_unseen_half(x: Array, w: ContinuousWavelet, rows: Rows) -> None:
    """Say so if a complex signal has much at frequencies of the sign that no row looks at."""
    if x.dtype.kind != "c" or w.real or rows.negative.any() != rows.negative.all():
        return
    x = (x.conj() if rows.negative.all() else x).astype(complex)
    x -= x.mean(axis=-1, keepdims=True)
    # The window keeps a tone that is cut off at the ends from leaking to the other side.
    power = abs(np.fft.fft(x / (abs(x).max() or 1) * np.hanning(x.shape[-1] + 2)[1:-1])) ** 2
    ahead, behind = abs(w._sides).max(1)
    unseen = power[..., np.fft.fftfreq(x.shape[-1]) * (ahead - behind) < 0].sum()
    if unseen > 0.01 * power.sum():
        warn(
            f"x is complex, and {unseen / power.sum():.0%} of its energy lies at frequencies of "
            f"the other sign, which these rows of {w.name} do not see. Give both signs, as in "
            "frequencies=np.r_[-f, f]."
        )


def tone_gain(w: ContinuousWavelet, scales: Array, is_real: bool) -> Array:
    """|W| of a unit tone at each row's frequency. A real tone has half of itself at −f."""
    peaks = np.abs(w.spectrum(2 * np.pi * w.frequency * np.array([1, -1])))
    return (peaks.mean() if is_real else peaks.max()) * np.sqrt(scales)


def cone_of(w: ContinuousWavelet, scales: Array, n: int) -> Array:
    """True where a wavelet lacks room in n samples for the central 99% of its energy."""
    b = np.arange(n)
    return np.minimum(b, b[::-1]) + 0.5 < w._radius * scales[:, None]
