"""Where in time and frequency two signals keep step.

With X and Y the Morlet transforms over √a, and ⟨·⟩ a mean over nearby times and scales,

    R² = |⟨X conj Y⟩|² / (⟨|X|²⟩ ⟨|Y|²⟩),

after C. Torrence and P. J. Webster, Journal of Climate 12(8), 1999. The test against pairs of red
noise is that of A. Grinsted, J. C. Moore and S. Jevrejeva, Nonlinear Processes in Geophysics 11,
2004. The mean is over the wavelet's own bell in time, and over one octave of scales.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, frozen, require_memory, whole
from wavelab.analysis.spectra._red_noise import RedNoise, admit_level, fit
from wavelab.data._signal import Sampling, has_times, sampling_of
from wavelab.transforms.continuous._scale_bank import ScaleBank
from wavelab.transforms.continuous._scales import admit_rows, cone_of
from wavelab.wavelets.continuous._families import continuous_wavelet

_VOICES = 12
_SURROGATES, _LENGTH = 32, 4096  # pairs of noise, and the samples in each
_SLOWEST, _THINNING = 1 / 48, 8  # slower rows are tested on every eighth sample, and so on


@dataclass(frozen=True, eq=False, repr=False)
class Coherence:
    """What `coherence` returns. The arrays have a row for each frequency and a column a sample.

    Attributes
    ----------
    values : ndarray
        The squared coherence R², from 0 to 1.
    phase : ndarray
        In radians, positive where x leads y. Over 2π times the frequency, it is the lead in time.
    mask : ndarray
        True where `values` exceeds `threshold`. Do not trust it in the cone.
    cone : ndarray
        True where the ends of the record disturb the result.
    frequencies, threshold : ndarray
        For each row, its frequency, and what unrelated noises stay under as often as `level` says.
    level : float
    sampling
        The signals' rate and start.

    Examples
    --------
    >>> x = np.random.default_rng(0).normal(size=500)
    >>> wl.coherence(x, -x, frequencies=[0.1, 0.2])
    Coherence(2 frequencies × 500 samples, 100.0% pass level 0.95)
    """

    values: Array
    phase: Array
    frequencies: Array
    cone: Array
    threshold: Array
    level: float
    sampling: Sampling

    @property
    def mask(self) -> Array:
        return self.values > self.threshold[:, None]

    @property
    def times(self) -> Array:
        """The time of each column."""
        return self.sampling.times(np.arange(self.values.shape[1]))

    def __repr__(self) -> str:
        rows, n = self.values.shape
        passed = f"{self.mask.mean():.1%} pass level {self.level:g}"
        return f"Coherence({rows} frequencies × {n} samples, {passed})"


def coherence(
    x: Any,
    y: Any,
    *,
    fs: float | None = None,
    frequencies: Any = None,
    level: float = 0.95,
    seed: int = 0,
) -> Coherence:
    """How closely two signals keep step at each time and frequency, and which of them leads.

    Parameters
    ----------
    x, y : array_like or Signal
        Two real signals, sampled at the same times.
    fs : float, optional
        The sampling rate in Hz; by default the signals' own, or 1.
    frequencies : array_like, optional
        Those of the rows; by default those of `cwt`. A row does not depend on the others asked for.
    level : float
        The share of unrelated noise that is to stay under the threshold.
    seed : int
        For the pairs of noise, each as red as its signal, from which the threshold comes.

    Examples
    --------
    >>> s = np.random.default_rng(0).normal(size=1002)
    >>> c = wl.coherence(s[2:], s[:-2], frequencies=[0.05])
    >>> round(np.median(c.phase) / (2 * np.pi * 0.05))  # x leads by two samples
    2
    """
    first, second = admit(x, ndim=1), admit(y, name="y", ndim=1)
    if (n := len(first)) != len(second):
        raise ValueError(
            f"x has {n} samples and y {len(second)}. Cut both to the times they share."
        )
    sampling, level = _shared_sampling(x, y, fs, n), admit_level(level)
    noises, rng = (fit(first, "x"), fit(second, "y")), np.random.default_rng(whole(seed, "seed", 0))
    w = continuous_wavelet("morlet")
    rows = admit_rows(None, frequencies, w, n, sampling.fs)
    if rows.negative.any():
        raise ValueError("a frequency is negative, and the signals are real. Give positive ones.")
    cycles = w.frequency / rows.scales
    cure = "Pass fewer frequencies, or a shorter stretch."
    require_memory((len(cycles) + 2 * _VOICES, n), 64, "the coherence", cure)
    ratio = _coherency(first, second, cycles, "symmetric")
    precision = np.result_type(first, second)
    values, phase = np.minimum(np.abs(ratio) ** 2, 1), np.angle(ratio)
    return Coherence(
        frozen(values.astype(precision, copy=False)),
        frozen(phase.astype(precision, copy=False)),
        frozen(cycles * sampling.fs),
        frozen(cone_of(w, rows.scales, n)),
        frozen(_thresholds(noises, cycles, level, rng)),
        level,
        sampling,
    )


def _shared_sampling(x: Any, y: Any, fs: float | None, n: int) -> Sampling:
    timed = [sampling_of(each, fs) for each in (x, y) if has_times(each)]
    ends = [each.times([0, n - 1]) for each in timed]
    if len(timed) == 2 and np.abs(ends[0] - ends[1]).max() > 0.5 / timed[0].fs:
        spans = [f"from {start:g} to {end:g}" for start, end in ends]
        raise ValueError(
            f"x runs {spans[0]} and y {spans[1]}, which would show as a false lead. Sample both "
            "at the same times, or pass their .values if you mean to pair them so."
        )
    return timed[0] if timed else sampling_of(x, fs)


def _coherency(x: Array, y: Array, cycles: Array, mode: str) -> Array:
    """⟨X conj Y⟩ / √(⟨|X|²⟩ ⟨|Y|²⟩), at these frequencies in cycles per sample."""
    # The mean over scales is taken on a fixed ladder of them, down from the Nyquist frequency.
    places = _VOICES * np.log2(0.5 / cycles)
    rungs = np.arange(int(places.max()) + _VOICES)
    weights = np.clip((_VOICES + 1) / 2 - np.abs(places[:, None] - rungs), 0, 1)
    used = weights.any(axis=0)
    w = continuous_wavelet("morlet")
    scales = 2 * w.frequency * 2 ** (rungs[used] / _VOICES)
    bank, weights = ScaleBank(w, scales, len(x), mode), weights[:, used] / scales
    X, Y = (
        bank.analyze(s.astype(float) / np.abs(s).max(), np.empty((len(scales), len(x)), complex))
        for s in (x, y)
    )
    cross = weights @ _smoothed(X * Y.conj(), scales)
    # The two powers travel as one complex array.
    powers = weights @ _smoothed(np.abs(X) ** 2 + 1j * np.abs(Y) ** 2, scales)
    # Where a signal is silent, the mean holds nothing but the rounding of its loud parts.
    floor = 1e-13 * np.abs(powers).max(axis=1, keepdims=True) + 1e-26
    return cross / np.sqrt(np.maximum(powers.real, floor) * np.maximum(powers.imag, floor))


def _smoothed(rows: Array, scales: Array) -> Array:
    """Each row, mirrored at its ends, averaged under the bell exp(−t² / 2a²) of its scale."""
    from scipy import fft

    omega = np.pi * np.arange(rows.shape[1]) / rows.shape[1]
    spectra = fft.dct(rows, overwrite_x=True)
    for spectrum, a in zip(spectra, scales, strict=True):
        kept = np.searchsorted(omega, 9 / a)
        spectrum[:kept] *= np.exp(-0.5 * (a * omega[:kept]) ** 2)
        spectrum[kept:] = 0
    return fft.idct(spectra, overwrite_x=True)


def _thresholds(
    noises: tuple[RedNoise, ...], cycles: Array, level: float, rng: np.random.Generator
) -> Array:
    """The quantile of R² between unrelated noises, at each frequency.

    Every d-th sample of red noise is red noise with α^d, so short surrogates serve any frequency.
    """
    from wavelab._progress import Progress

    rounds = np.maximum(np.ceil(np.log(_SLOWEST / cycles) / np.log(_THINNING)), 0)
    found, groups = np.empty(len(cycles)), np.unique(rounds)
    with Progress(total=len(groups) * _SURROGATES, desc="Surrogates") as bar:
        for group in groups:
            step, rows, seen = _THINNING ** int(group), rounds == group, []
            thinned = [RedNoise(noise.alpha**step, 1.0) for noise in noises]
            for _ in range(_SURROGATES):
                x, y = (noise.draw(_LENGTH, rng) for noise in thinned)
                ratio = _coherency(x, y, cycles[rows] * step, "periodic")
                seen.append(np.abs(ratio[:, 128:-128:4]) ** 2)
                bar.update()
            found[rows] = np.quantile(np.hstack(seen), level, axis=1)
    return found
