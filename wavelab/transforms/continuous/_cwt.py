"""The continuous wavelet transform and its inverse (Jawerth and Sweldens, §4).

With ψ_{a,b}(x) = ψ((x − b) / a) / √a, and f the band-limited function through the samples,

    W(a, b) = ⟨f, ψ_{a,b}⟩ = (√a / 2π) ∫ f̂(ω) conj ψ̂(aω) exp(iωb) dω          (1), (2)
    f(x) = (1 / C_ψ) ∬ W(a, b) ψ_{a,b}(x) da db / a²                           (3)
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import (
    Array,
    admit,
    choose,
    frozen,
    positive,
    real_number,
    require_finite_result,
    require_memory,
    switch,
)
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms._editable import Editable
from wavelab.transforms.continuous._scale_bank import PADDING, ScaleBank
from wavelab.wavelets.continuous._families import continuous_wavelet
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet

_VOICES = 12  # default scales to an octave


@dataclass(frozen=True, eq=False, repr=False)
class ContinuousTransform(Editable):
    """What `cwt` returns.

    Attributes
    ----------
    coefficients : ndarray
        W(a, b), with a row for each scale and a column for each sample.
    scales : ndarray
        The scales a, in samples.
    trend : ndarray
        The part of the signal that is slower than the lowest of `frequencies`, its mean included.
    wavelet : ContinuousWavelet
    mode : str
    sampling
        The signal's rate, start and units.

    Examples
    --------
    >>> t = wl.cwt(wl.data.sunspots())
    >>> power = np.mean(abs(t.coefficients) ** 2, axis=1)
    >>> print(round(1 / t.frequencies[power.argmax()]), "years")
    11 years
    >>> slow = t.map(lambda W: W * (t.frequencies[:, None] < 1 / 30)).inverse()
    """

    coefficients: Array
    scales: Array
    trend: Array
    wavelet: ContinuousWavelet
    mode: str
    sampling: Sampling

    @property
    def frequencies(self) -> Array:
        """Where the spectrum of each scale's wavelet peaks, in cycles per unit of time."""
        return self.wavelet.frequency * self.sampling.fs / self.scales

    @property
    def times(self) -> Array:
        """The time of each column."""
        return self.sampling.times(np.arange(len(self.trend)))

    @property
    def cone(self) -> Array:
        """The cone of influence of the ends: True for each coefficient that they disturb.

        Those are the ones whose wavelet needs more room for the central 99% of its energy.
        """
        b = np.arange(len(self.trend))
        return np.minimum(b, b[::-1]) + 0.5 < self.wavelet._radius * self.scales[:, None]

    def inverse(self, *, trend: bool = True) -> Array:
        """The signal with these coefficients; see `icwt`."""
        return icwt(self, trend=trend)

    def holder(self, time: float, *, scales: tuple[float, float] | None = None) -> float:
        """The Hölder exponent α of the signal at `time`, from |W(a, b)| ≈ C a^(α + 1/2).

        A line is fitted, on logarithmic axes, to the largest |W| among the wavelets of each scale
        that cover `time`. A jump gives 0, a corner 1. Where the signal is smooth the answer is
        about the number of the wavelet's vanishing moments, which is the most it can measure.

        Parameters
        ----------
        time : float
            In the units of `times`.
        scales : (smallest, largest), optional
            The scales to fit. By default they run from a period of 32 samples, above which the
            sampling hardly shows, over four octaves or until the ends interfere. Choose them
            yourself if another feature lies that close.

        Examples
        --------
        >>> cusp = abs(np.arange(4096) - 2000) ** 0.7
        >>> round(wl.cwt(cusp, wavelet="mexh").holder(2000), 1)
        0.7
        """
        n, when = len(self.trend), real_number(time, "time")
        b = (when - self.sampling.start) * self.sampling.fs
        if not -0.5 <= b <= n - 0.5:
            first, last = self.times[[0, -1]]
            raise ValueError(f"time is {when:g}. Give a time from {first:g} to {last:g}.")
        low, radius = 32 * self.wavelet.frequency, self.wavelet._radius
        high = min(16 * low, min(b, n - 1 - b) / (3 * radius))
        if scales is not None:
            if np.shape(scales) != (2,):
                raise ValueError("scales is not a pair. Give (smallest, largest).")
            low, high = (positive(a, "each of scales") for a in scales)
        rows = np.flatnonzero((self.scales > low * (1 - 1e-9)) & (self.scales < high * (1 + 1e-9)))
        a = self.scales[rows]
        if len(np.unique(a)) < 2 or (scales is None and a.max() < 1.5 * a.min()):
            raise ValueError(
                f"too few scales lie above {low:.3g} and below {high:.3g} to fit a line. Pass "
                "scales=(smallest, largest), or pick a time farther from the ends."
            )
        starts, stops = np.maximum(b - radius * a, 0).astype(int), (b + radius * a).astype(int) + 2
        windows = zip(rows, starts, stops, strict=True)
        peaks = np.array([np.abs(self.coefficients[row, i:j]).max() for row, i, j in windows])
        size = np.abs(self.trend).max() + np.abs(self.coefficients[rows[0]]).max() / a[0] ** 0.5
        if np.any(peaks <= 100 * np.finfo(peaks.dtype).eps * size * np.sqrt(a)):
            return math.inf  # only rounding is left: the signal is a polynomial here
        return _power_law(a, np.sqrt(a) * peaks) - 1

    def __repr__(self) -> str:
        rows, n = self.coefficients.shape
        band = f"{self.frequencies.min():.3g} to {self.frequencies.max():.3g}"
        return (
            f"ContinuousTransform({self.wavelet.name!r}, {rows} scales × {n} samples, "
            f"{band} {self.sampling.frequency_unit})"
        )


def cwt(
    x: Any,
    scales: Any = None,
    wavelet: Any = "morlet",
    *,
    fs: float | None = None,
    frequencies: Any = None,
    mode: str = "symmetric",
) -> ContinuousTransform:
    """The continuous wavelet transform W(a, b) = ⟨f, ψ_{a,b}⟩, at every sample b.

    Time is counted in samples, so `fs` changes the labels and not the coefficients. Between the
    samples f is the band-limited interpolant. Each wavelet is moved so that its energy centres
    on b.

    Parameters
    ----------
    x : array_like or Signal
        One signal, real or complex.
    scales : array_like, optional
        The scales a, in samples. By default there are 12 to an octave, from the Nyquist frequency
        down to where the wavelet is as long as the signal.
    wavelet : str, Wavelet or ContinuousWavelet
        See `continuous_wavelet`.
    fs : float, optional
        The sampling rate in Hz; by default the signal's own, or 1.
    frequencies : array_like, optional
        In place of `scales`: the frequency that each row is to have, in the unit of `fs`.
    mode : {"symmetric", "periodic", "zero"}
        How the signal goes on beyond its ends. Mirroring adds no jump.

    Examples
    --------
    >>> t = wl.cwt(np.cos(2 * np.pi * 50 * np.arange(1000) / 1000), fs=1000)
    >>> t
    ContinuousTransform('morlet', 87 scales × 1000 samples, 3.48 to 500 Hz)
    >>> round(t.frequencies[abs(t.coefficients[:, 500]).argmax()])
    50
    """
    values, sampling = admit(x, ndim=1), sampling_of(x, fs)
    if isinstance(scales, str | ContinuousWavelet) or hasattr(scales, "psi"):
        raise TypeError(f"the second argument is scales. Write cwt(x, wavelet={scales!r}).")
    w, mode = continuous_wavelet(wavelet), choose(mode, PADDING, "mode")
    if frequencies is not None:
        if scales is not None:
            raise ValueError("both scales and frequencies are given. Give one of them.")
        frequencies = _above_zero(frequencies, "frequencies")
        if frequencies.max() > sampling.fs / 2 * (1 + 1e-9):
            raise ValueError(
                f"the frequency {frequencies.max():g} is above the Nyquist frequency "
                f"{sampling.fs / 2:g}. Give lower ones, or the signal's true rate as fs."
            )
        scales = w.frequency * sampling.fs / frequencies
    elif scales is None:
        octaves = max(math.log2(len(values) / (4 * w._radius * w.frequency)), 1)
        voices = max(_VOICES, math.ceil(w._radius * w.frequency * 2) if not w.real else 0)
        scales = 2 * w.frequency * 2 ** (np.arange(int(voices * octaves) + 1) / voices)
    scales = _above_zero(scales, "scales")
    dtype = values.dtype if w.real else np.result_type(values, np.complex64)
    cure = "Pass fewer scales or frequencies, a shorter stretch, or float32 samples."
    require_memory((len(scales), len(values)), dtype.itemsize, "the transform", cure)
    bank = ScaleBank(w, scales, len(values), mode)
    with np.errstate(invalid="ignore", over="ignore"):
        trend = bank.filter(values, ~bank.inside).astype(values.dtype)
    require_finite_result(trend, values)
    coefficients = frozen(bank.analyze(values, dtype))
    return ContinuousTransform(coefficients, frozen(scales), frozen(trend), w, mode, sampling)


def icwt(t: ContinuousTransform, *, trend: bool = True) -> Array:
    """Rebuild a signal from its continuous transform, by the double integral (3).

    The default scales give every signal back. Scales of your own give back the frequencies that
    they cover, up to the very ends. (In periodic mode an odd wavelet, such as "haar", is blind to
    the one sequence 1, −1, 1, −1, ...)

    Parameters
    ----------
    t : ContinuousTransform
    trend : bool
        Whether to add ``t.trend``, the mean and whatever else is too slow for the scales.

    Examples
    --------
    >>> x = wl.data.doppler()
    >>> np.allclose(wl.icwt(wl.cwt(x)), x)
    True
    """
    from scipy.sparse.linalg import LinearOperator, gmres

    if not isinstance(t, ContinuousTransform):
        raise TypeError(f"t is of type {type(t).__name__}. Give the result of wl.cwt.")
    real, n, w = t.trend.dtype.kind == "f", len(t.trend), t.wavelet
    if not (real or w.real):
        raise ValueError(
            f"{w.name} sees only part of a complex signal's spectrum, so the transform has no "
            "inverse. Use a real wavelet, or transform the real and imaginary parts apart."
        )
    bank = ScaleBank(w, t.scales, n, t.mode)
    x, passed = bank.synthesize(t.coefficients, real)
    x = x + t.trend if switch(trend, "trend") else x
    # The integral needs W beyond the ends too. A period has none, and a mirror supplies them if ψ
    # is symmetric. Otherwise solve for the signal whose truncated integral this is.
    if t.mode == "zero" or (t.mode == "symmetric" and not w._symmetric):
        passed[bank.period // 2] = passed[bank.period // 2 - 1]  # see _filter on that bin

        def truncated(signal: Array) -> Array:
            again = bank.analyze(signal, signal.dtype if w.real else np.dtype(complex))
            return bank.synthesize(again, real)[0] + bank.filter(signal, 1 - passed)

        operator = LinearOperator((n, n), truncated, dtype=x.dtype)
        x = gmres(operator, x, x0=x, rtol=1e-7, restart=40, maxiter=1)[0]
    return x.astype(t.trend.dtype)


def _above_zero(given: Any, name: str) -> Array:
    values = np.array(admit(given, name=name, ndim=(0, 1), real=True, scalar=True), float, ndmin=1)
    if values.min() <= 0:
        raise ValueError(f"{name}[{values.argmin()}] is {values.min():g}. Give {name} above 0.")
    return values


def _power_law(a: Array, y: Array) -> float:
    """The p of y ≈ C a^p, or of y ≈ C a^p + D if that fits far better.

    The few samples at the tip of a sharp cusp misstate its area, as if an impulse were added. That
    adds a constant to √a W, which drops out of the differences between scales.
    """
    a, first = np.unique(a, return_index=True)
    y, lag = y[first], len(a) // 2
    lines = [(a, y, 1)]
    if lag >= 4 and np.all(y[lag:] > y[:-lag]):
        lines.append((a[lag:], y[lag:] - y[:-lag], 5))
    fits = []
    for scales, heights, handicap in lines:
        line = np.polyfit(np.log(scales), np.log(heights), 1)
        fits.append(
            (handicap * np.std(np.polyval(line, np.log(scales)) - np.log(heights)), line[0])
        )
    return float(min(fits)[1])
