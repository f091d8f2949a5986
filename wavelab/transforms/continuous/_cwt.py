"""The continuous wavelet transform and its inverse (Jawerth and Sweldens, §4).

With ψ_{a,b}(x) = ψ((x − b) / a) / √a, and f the band-limited function through the samples,

    W(a, b) = ⟨f, ψ_{a,b}⟩ = (√a / 2π) ∫ f̂(ω) conj ψ̂(aω) exp(iωb) dω          (1), (2)
    f(x) = (1 / C_ψ) ∬ W(a, b) ψ_{a,b}(x) da db / a²                           (3)
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NoReturn

import numpy as np

from wavelab._habits import shows_its_call
from wavelab._inputs import (
    Array,
    admit_signals,
    choose,
    frozen,
    positive,
    real_number,
    require_finite_result,
    require_memory,
    switch,
    warn,
)
from wavelab.data._signal import Sampling, sampling_of
from wavelab.transforms._editable import Editable
from wavelab.transforms.continuous._scale_bank import PADDING, ScaleBank
from wavelab.transforms.continuous._scales import (
    Rows,
    admit_rows,
    cone_of,
    tone_gain,
    warn_of_unseen_half,
)
from wavelab.wavelets.continuous._families import continuous_wavelet
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet


@dataclass(frozen=True, eq=False, repr=False)
class ContinuousTransform(Editable):
    """What `cwt` returns.

    Attributes
    ----------
    coefficients : ndarray
        W(a, b), with a row for each scale and a column for each sample. Of several signals, each
        row has the shape of the array that held them.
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
    _rows: Rows
    _samples: Array
    _axis: int = 0

    @property
    def frequencies(self) -> Array:
        """Where the spectrum of each scale's wavelet peaks, in cycles per unit of time."""
        sizes = self.wavelet.frequency * self.sampling.fs / self.scales
        return np.where(self._rows.negative, -sizes, sizes)

    @property
    def amplitude(self) -> Array:
        """|W|, with each row scaled so that a tone at its frequency reads its own amplitude.

        A real wavelet follows the tone's ups and downs, so there it is the crests that read it.

        Examples
        --------
        >>> tone = 3 * np.cos(2 * np.pi * 50 * np.arange(1000) / 1000)
        >>> print(wl.cwt(tone, fs=1000, frequencies=[50]).amplitude[0, 500].round(6))
        3.0
        """
        modulus = np.abs(self.coefficients)
        gain = tone_gain(self.wavelet, self.scales, self.trend.dtype.kind == "f")
        modulus /= gain.reshape(-1, *[1] * self.trend.ndim)
        return modulus

    @property
    def times(self) -> Array:
        """The time of each column."""
        return self.sampling.times(np.arange(self.trend.shape[self._axis]))

    @property
    def cone(self) -> Array:
        """The cone of influence of the ends: True for each coefficient that they disturb.

        Those are the ones whose wavelet needs more room for the central 99% of its energy.
        """
        cone = cone_of(self.wavelet, self.scales, self.trend.shape[self._axis])
        others = [1 + axis for axis in range(self.trend.ndim) if axis != self._axis]
        return np.expand_dims(cone, others) | np.zeros(self.trend.shape, bool)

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
        require_one_signal(self, "holder")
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

    def __getitem__(self, index: Any = None) -> NoReturn:
        raise TypeError(
            "the result of cwt is one object. Write t = wl.cwt(...), then t.coefficients and "
            "t.frequencies."
        )

    __iter__ = __getitem__

    def __repr__(self) -> str:
        rows, n = len(self.scales), " × ".join(map(str, self.trend.shape))
        band = f"{self.frequencies.min():.3g} to {self.frequencies.max():.3g}"
        return (
            f"ContinuousTransform({self.wavelet.name!r}, {rows} scales × {n} samples, "
            f"{band} {self.sampling.frequency_unit})"
        )


def require_one_signal(t: ContinuousTransform, what: str) -> None:
    if t.trend.ndim > 1:
        raise ValueError(
            f"the transform is of an array of shape {t.trend.shape}, and {what} is for one signal. "
            "Give cwt one row or column."
        )


@shows_its_call()
def cwt(
    x: Any,
    scales: Any = None,
    wavelet: Any = "morlet",
    *,
    fs: float | None = None,
    frequencies: Any = None,
    mode: str = "symmetric",
    axis: int | None = None,
) -> ContinuousTransform:
    """The continuous wavelet transform W(a, b) = ⟨f, ψ_{a,b}⟩, at every sample b.

    Time is counted in samples, so `fs` changes the labels and not the coefficients. Between the
    samples f is the band-limited interpolant. Each wavelet is moved so that its energy centres
    on b.

    Parameters
    ----------
    x : array_like or Signal
        One signal, real or complex, or an array of them.
    scales : array_like, optional
        The scales a, in samples whatever `fs` is. By default there are 12 to an octave, from the
        Nyquist frequency down to where the wavelet is as long as the signal.
    wavelet : str, Wavelet or ContinuousWavelet
        See `continuous_wavelet`.
    fs : float, optional
        The sampling rate in Hz; by default the signal's own, or 1.
    frequencies : array_like, optional
        In place of `scales`: the frequency that each row is to have, in the unit of `fs`. A
        complex signal has negative ones too, which the conjugate of a complex wavelet sees.
    mode : {"symmetric", "periodic", "zero"}
        How the signal goes on beyond its ends. Mirroring adds no jump.
    axis : int, optional
        The axis of time; by default the last, or the rows of a table.

    Examples
    --------
    >>> t = wl.cwt(np.cos(2 * np.pi * 50 * np.arange(1000) / 1000), fs=1000)
    >>> t
    ContinuousTransform('morlet', 87 scales × 1000 samples, 3.48 to 500 Hz)
    >>> round(t.frequencies[abs(t.coefficients[:, 500]).argmax()])
    50

    One coefficient is the signal times a stretched and shifted wavelet, summed:

    >>> x, a, b, psi = wl.data.doppler(), 8, 300, wl.continuous_wavelet("morlet").psi
    >>> W = np.sum(x * psi((np.arange(len(x)) - b) / a).conj()) / np.sqrt(a)
    >>> np.allclose(W, wl.cwt(x, [a]).coefficients[0, b])
    True
    """
    (samples, axis), sampling = admit_signals(x, axis), sampling_of(x, fs)
    if isinstance(scales, str) or hasattr(scales, "psi") or hasattr(scales, "wavefun"):
        raise TypeError(f"the second argument is scales. Write cwt(x, wavelet={scales!r}).")
    w, mode = continuous_wavelet(wavelet), choose(mode, PADDING, "mode")
    rows = admit_rows(scales, frequencies, w, samples.shape[-1], sampling.fs)
    shape = len(rows.scales), *samples.shape
    dtype = samples.dtype if w.real else np.result_type(samples, np.complex64)
    cure = "Pass fewer scales or frequencies, a shorter stretch, or float32 samples."
    require_memory(shape, dtype.itemsize, "the transform", cure)
    warn_of_unseen_half(samples, w, rows)

    # Each row is the inverse FFT of f̂(ω) √a conj ψ̂(aω). `cwt_plainly`, below, is that loop; the
    # bank runs it only over the frequencies where ψ̂(aω) is not negligible.
    bank = ScaleBank(w, rows.scales, samples.shape[-1], mode)
    W, trend = np.empty(shape, dtype), np.empty_like(samples)
    with np.errstate(invalid="ignore", over="ignore"):
        for channel in np.ndindex(samples.shape[:-1]):
            s, out = samples[channel], W[:, *channel]
            trend[channel] = bank.filter(s, bank.too_slow)
            for run in _runs(rows.negative):
                if rows.negative[run.start]:
                    np.conjugate(bank.analyze(s.conj(), out[run], run), out=out[run])
                else:
                    bank.analyze(s, out[run], run)
    require_finite_result(trend, samples)
    if abs(samples).max() > np.finfo(dtype).max ** 0.5:
        require_finite_result(W, samples)
    W, trend = np.moveaxis(frozen(W), -1, axis + 1), np.moveaxis(frozen(trend), -1, axis)
    kept = frozen(samples.copy())
    return ContinuousTransform(W, rows.scales, trend, w, mode, sampling, rows, kept, axis)


def cwt_plainly(x: Array, scales: Array, w: ContinuousWavelet) -> Array:
    """(2) as it stands, for one period of odd length and a wavelet that is centred on 0."""
    spectrum, omega = np.fft.fft(x), 2 * np.pi * np.fft.fftfreq(len(x))
    return np.array([np.fft.ifft(spectrum * a**0.5 * w.spectrum(a * omega).conj()) for a in scales])


def _runs(flags: Array) -> list[slice]:
    """The stretches over which the flags stay the same."""
    cuts = [0, *(np.flatnonzero(np.diff(flags)) + 1), len(flags)]
    return [slice(*ends) for ends in pairwise(cuts)]


def icwt(t: ContinuousTransform, *, trend: bool = True) -> Array:
    """Rebuild a signal from its continuous transform, by the double integral (3).

    The default scales give every signal back. Rows of your own give back their band, from the
    lowest of ``t.frequencies`` to the highest, and nothing outside it. Scales that start at 1 or
    below reach up to the Nyquist frequency. (In periodic mode an odd wavelet, such as "haar", is
    blind to the one sequence 1, −1, 1, −1, ...)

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
    if not isinstance(t, ContinuousTransform):
        raise TypeError(f"t is of type {type(t).__name__}. Give the result of wl.cwt.")
    slow = t.trend if switch(trend, "trend") else np.zeros_like(t.trend)
    if t._rows.highest <= t.wavelet.frequency / t.scales.max() * (1 + 1e-9):
        warn("a single scale spans no band, so next to nothing comes back. Give cwt more of them.")
    W, x = np.moveaxis(t.coefficients, t._axis + 1, -1), np.moveaxis(slow, t._axis, -1).copy()
    for channel in np.ndindex(x.shape[:-1]):
        x[channel] = _rebuilt(t, W[:, *channel], x[channel])
    return np.moveaxis(x, -1, t._axis)


def _rebuilt(t: ContinuousTransform, W: Array, slow: Array) -> Array:
    """One signal from its rows and its trend."""
    a, negative = t.scales, t._rows.negative
    with np.errstate(invalid="ignore", over="ignore"):
        if t.wavelet.real or t.trend.dtype.kind == "f":
            W = np.where(negative[:, None], W.conj(), W) if negative.any() else W
            x = _double_integral(t, W, a, slow)
        else:
            # The rows at f and −f together hold the transforms of the real and imaginary parts.
            plus, minus = (np.flatnonzero(s)[a[s].argsort()] for s in (~negative, negative))
            if len(plus) != len(minus) or not np.allclose(a[plus], a[minus]):
                raise ValueError(
                    f"{t.wavelet.name} sees only part of a complex signal's spectrum, so the "
                    "transform has no inverse. Use a real wavelet, or frequencies=np.r_[-f, f]."
                )
            x = _double_integral(t, (W[plus] + W[minus].conj()) / 2, a[plus], slow.real) + 0j
            x.imag = _double_integral(t, (W[plus] - W[minus].conj()) / 2j, a[plus], slow.imag)
        x = x.astype(t.trend.dtype)
    require_finite_result(x)
    return x


def _double_integral(t: ContinuousTransform, W: Array, scales: Array, trend: Array) -> Array:
    """The trend plus (3) for these rows, with the wavelet, ends and band of `t`."""
    from scipy.sparse.linalg import LinearOperator, gmres

    real, n, w = trend.dtype.kind == "f", len(trend), t.wavelet
    bank = ScaleBank(w, scales, n, t.mode)
    x, passed = bank.synthesize(W, real, t._rows.highest)
    x = x + trend
    require_finite_result(x)
    # The integral needs W beyond the ends too. A period has none, and a mirror supplies them if ψ
    # is symmetric. Otherwise solve for the signal whose truncated integral this is.
    if t.mode == "zero" or (t.mode == "symmetric" and not w._symmetric):
        passed[bank.period // 2] = passed[bank.period // 2 - 1]  # see _filter on that bin

        def truncated(signal: Array) -> Array:
            again = bank.analyze(signal, np.empty(W.shape, signal.dtype if w.real else complex))
            inside = bank.synthesize(again, real, t._rows.highest)[0]
            return inside + bank.filter(signal, 1 - passed)

        operator = LinearOperator((n, n), truncated, dtype=x.dtype)
        x = gmres(operator, x, x0=x, rtol=1e-7, restart=40, maxiter=1)[0]
    return x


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
