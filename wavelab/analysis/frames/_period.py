"""The period of a noisy signal, from the lattice of its generalized Haar transform.

If f has period T, its transform W[m, n] repeats after T in time and, when Σψ = 0, in scale
(Pfander, Proposition 1.2). Averaging W over that lattice keeps what repeats and cancels noise.
The average is the transform of the mean cycle, and its energy is a weighted sum of |f̂(h/T)|² over
the harmonics h = 1, 2, ... So one Fourier transform scores every T, whole or not.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, frozen, positive, require_memory
from wavelab.analysis.frames._periodogram import CYCLES, FINE, Periodogram, evidence
from wavelab.data._signal import Sampling, sampling_of

_HARMONICS, _WHOLE_HARMONICS = 64, 512
_CLEAN = 0.9  # the correlation from cycle to cycle that is evidence by itself


@dataclass(frozen=True, eq=False, repr=False)
class Periodicity:
    """What `find_period` found.

    Attributes
    ----------
    period : int, float or None
        In samples: an int when a whole number fits as well as any, and None when nothing repeats.
    duration : float or None
        The period in the signal's own unit of time.
    cycle : ndarray or None
        The shape that repeats: the mean cycle from sample 0 on,
        one value a sample, without offset and trend.
    candidates, scores : ndarray
        Every period tried, in samples and ascending, and the evidence for it: pure noise reaches
        a score of 6 at a given candidate about once in 10⁶ times.
    threshold : float
        The score that a period needs, given how many were tried.
    """

    period: float | None
    cycle: Array | None
    candidates: Array
    scores: Array
    threshold: float
    sampling: Sampling

    @property
    def duration(self) -> float | None:
        return None if self.period is None else self.period / self.sampling.fs

    def __str__(self) -> str:
        if self.period is None:
            return "no period"
        text = f"period {round(self.period, 2):g} samples"
        if self.sampling.time_unit:
            text += f" = {self.sampling.duration(self.period, '#.4g')}"
        return text

    def __repr__(self) -> str:
        return f"Periodicity({self})"


def find_period(
    x: Any, *, longest: float | None = None, false_alarm: float = 0.01, fs: float | None = None
) -> Periodicity:
    """Find the fundamental period of a noisy signal, and the shape that repeats.

    Parameters
    ----------
    x : array_like
        Real, evenly spaced samples, at least 8.
    longest : float, optional
        The longest period to try, in samples. At most, and by default, a third of the signal.
    false_alarm : float
        About how often pure noise may be given a period.
    fs : float, optional
        The sampling rate, if not the signal's own.

    Notes
    -----
    The signal is taken to be one repeating shape of steady period, plus an offset, a slow trend
    and noise of any colour whose spectrum is smooth. A noisy signal needs about ten cycles, and
    a clean one three. A rhythm that wanders, as a heartbeat does, gives its typical period or
    None: try a shorter stretch. A sharp resonance in the noise counts as such a rhythm. Of two
    rhythms, the answer is the clearer one or a period common to both: in ``wl.data.ecg()`` it
    is the 60 Hz hum of the mains. To look for a slower one, average neighbouring samples first.
    That also saves time: a million samples take several seconds. A shape that repeats less than
    three times gives None, or the period of one of its harmonics.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=700)
    >>> wl.find_period(np.tile([2, 0, 0, -1, 1, -2, 0], 100) + noise).period
    7
    >>> wl.find_period(noise)
    Periodicity(no period)
    >>> round(wl.find_period(wl.data.co2()).duration, 2)
    1.0
    """
    given, sampling = admit(x, ndim=1, real=True), sampling_of(x, fs)
    n = len(given)
    if n < 8:
        raise ValueError(f"x has {n} samples, too few to show a period. Give at least 8.")
    require_memory((n, 64), 8, "the search", "Take a shorter stretch, or average neighbours.")
    longest = n / 3 if longest is None else min(positive(longest, "longest"), n / 3)
    if longest < 2:
        raise ValueError(f"longest is {longest:g}. Give a period of at least 2, in samples.")
    if positive(false_alarm, "false_alarm") >= 1:
        raise ValueError(f"false_alarm is {false_alarm}. Give a probability below 1, such as 0.01.")

    size = float(np.abs(given).max()) or 1.0
    values, time = given.astype(float) / size, np.arange(n)
    values -= values.mean()
    rest = values - np.polynomial.Legendre.fit(time, values, 2)(time)
    # Beyond one candidate a Fourier frequency, fine steps and several H add about 16 more tries.
    threshold = float(np.log10(8 * n / false_alarm))
    wholes = np.arange(2.0, int(longest) + 1)
    if rest.std() <= max(np.finfo(given.dtype).eps, 8 * np.finfo(float).eps):  # a trend, rounded
        return Periodicity(None, None, frozen(wholes), frozen(0 * wholes), threshold, sampling)

    spectrum = Periodogram(rest)
    between = _fractional_periods(n, min(longest, n / CYCLES))
    scores, counts = np.hstack(
        [spectrum.comb(wholes, _WHOLE_HARMONICS), spectrum.comb(between, _HARMONICS)]
    )
    candidates = np.concatenate([wholes, between])
    repeats = _clean_repeats(values, int(longest))[1:]
    clean = np.flatnonzero(repeats > scores[: len(wholes)])
    scores[clean], counts[clean] = repeats[clean], 0

    best, period, cycle = np.argmax(scores), None, None
    if scores[best] >= threshold:
        period = _fundamental(values, spectrum, candidates[best], int(counts[best]))
    if period is not None:
        cycle = cycles_of(values, period, np.arange(np.ceil(period))).mean(0)
        cycle = frozen((size * cycle).astype(given.dtype))
    order = np.argsort(candidates)
    ranked = frozen(candidates[order]), frozen(scores[order])
    return Periodicity(period, cycle, *ranked, threshold, sampling)


def _fundamental(values: Array, spectrum: Periodogram, period: float, count: int) -> float | None:
    """The period behind a candidate that scored with `count` harmonics, or with 0 by repeating."""
    if count:
        period = spectrum.sharpen(period, count)
        if period > max(len(values) / 4.5, 16) and count <= 4:
            period = _fitted_period(values, period, count)
        if len(values) < 2.95 * period or not _cycles_agree(spectrum.whitened(), period, count):
            return None
    if (parts := _repeats_within(values, period, count)) > 1:
        period /= parts
        if period % 1:
            period = spectrum.sharpen(period, max(1, count // parts))
    return int(period) if period % 1 == 0 else float(period)


def _fitted_period(values: Array, period: float, count: int) -> float:
    """The period nearby whose harmonics fit best beside a trend, or infinity if none stands out.

    Of only a few cycles, the taper and the trend pull the peak of the spectrum aside.
    """
    n, width = len(values), -(-len(values) // 512)
    means, time = (v[: n - n % width].reshape(-1, width).mean(1) for v in (values, np.arange(n)))
    trend = np.vander(time / n, 3)

    def misfit(cycles: float) -> float:
        angles = 2 * np.pi * cycles / n * np.outer(time, np.arange(1, count + 3))
        terms = np.hstack([trend, np.cos(angles), np.sin(angles)])
        return float(np.sum((means - terms @ np.linalg.lstsq(terms, means)[0]) ** 2))

    best = n / period
    for reach in 0.75 / 8.0 ** np.arange(5):
        trials = best + np.linspace(-reach, reach, 17)
        best = trials[np.argmin([misfit(cycles) for cycles in trials])]
        if abs(best - n / period) > 0.7:
            return np.inf
    whole = round(n / best)
    # Noise alone hardly ever moves the least misfit by four deviations from the true period.
    return whole if misfit(n / whole) <= (1 + 16 / len(means)) * misfit(best) else n / best


def _fractional_periods(n: int, longest: float) -> Array:
    """Periods so close together that the highest harmonic moves by one point of the spectrum."""
    turn = 2 * _HARMONICS  # from this period on, the number of harmonics stays the same
    short = np.exp(np.arange(np.log(2), np.log(min(longest, turn)), 2 / (FINE * n)))
    long = 1 / np.arange(1 / turn, 1 / longest, -1 / (FINE * n * _HARMONICS))
    periods = np.concatenate([short, long])
    return periods[np.abs(periods - np.rint(periods)) > 1e-9]


def _clean_repeats(values: Array, longest: int) -> Array:
    """Scores for the periods 1, 2, ... that are plain to see, even in a few cycles."""
    steps = np.diff(values) - np.diff(values).mean()
    lag, energy = np.arange(1, longest + 1), np.cumsum(steps**2)
    products = np.fft.irfft(np.abs(np.fft.rfft(steps, 2 * len(values))) ** 2)[lag]
    match = 2 * products / (energy[-1 - lag] + energy[-1] - energy[lag - 1])
    # Anything smooth matches itself at first: a repeat comes after the match has been lost.
    lost = np.minimum.accumulate(match) < 0
    memory = 1 + 2 * np.sum(match[~lost] ** 2)
    scores = -(len(steps) - lag) / (2 * memory) * np.log10(np.maximum(1 - match**2, 1e-12))
    return np.where(lost & (match > _CLEAN), scores, 0)


def cycles_of(values: Array, period: float, phases: Array | None = None) -> Array:
    """One cycle a row, less the trend through their means. Phases are in samples."""
    from scipy.interpolate import make_interp_spline
    from scipy.ndimage import map_coordinates

    starts = period * np.arange(int(len(values) / period))[:, None]
    even = np.linspace(0, period, int(np.ceil(period)), endpoint=False)
    means = map_coordinates(values, [starts + even], mode="nearest").mean(1)
    trend = make_interp_spline(starts[:, 0] + even.mean(), means, k=1)
    times = starts + (even if phases is None else phases)
    return map_coordinates(values, [times], mode="nearest") - trend(times)


def _cycles_agree(values: Array, period: float, count: int) -> bool:
    """Whether the cycles at large resemble the others. Two outliers alone also make a comb."""
    cycles = np.fft.rfft(cycles_of(values, period))[:, 1 : count + 1]
    likeness = (cycles * (cycles.sum(0) - cycles).conj()).real.sum(1)
    return bool(likeness.sum() > 2 * likeness.std() * np.sqrt(len(likeness)))


def _repeats_within(values: Array, period: float, count: int) -> int:
    """How many times the mean cycle repeats within itself: 1 for a fundamental period."""
    cycles = np.fft.rfft(cycles_of(values, period))[:, 1 : count + 1 if count else None]
    power, spare = np.abs(cycles.mean(0)) ** 2, len(cycles) - 1
    ratio = power / (cycles.var(0) / spare + 1e-20 * power.max())
    surprise = spare * np.log1p(ratio / spare)
    for parts in range(len(power), 1, -1):
        kept = slice(parts - 1, None, parts)
        # A period between whole numbers leaves aliases, which only a high multiple of it gathers.
        if power[kept].sum() >= (1 - min(0.005 * parts, 0.1)) * power.sum():
            return parts
        others = len(power) - len(power[kept])
        if np.sum(ratio[kept] - 1) >= 0.85 * np.sum(ratio - 1) and (
            evidence(surprise.sum() - surprise[kept].sum(), others) < 4
        ):
            return parts
    return 1
