"""The spectrum of a signal against the noise beneath it, and the evidence for a comb of harmonics.

With each harmonic weighted by the noise around it, H harmonics of pure noise add up to a Gamma(H)
variable.
"""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wavelab._inputs import Array

FINE = 4  # points of the spectrum to one Fourier frequency
CYCLES = 4  # with fewer, the taper blurs one harmonic into the next


def evidence(total: Array, count: Any) -> Array:
    """−log₁₀ of the chance that `count` exponentials reach `total`: a bound, sharp far out."""
    z = np.maximum(total, count)
    log_gamma = np.cumsum(np.log(np.r_[1, 1, 1 : np.max(count, initial=1)]))
    return (z - count * np.log(z) + np.log(z - count + 1) + log_gamma[count]) / np.log(10)


class Periodogram:
    """The tapered periodogram of a signal, measured against the noise beneath it."""

    def __init__(self, values: Array) -> None:
        self.n = n = len(values)
        self.transform = np.fft.rfft(values * np.hanning(n + 2)[1:-1], FINE * n)
        power = np.abs(self.transform) ** 2
        self.noise, certainty = _background(power)
        # The noise level is only an estimate. This map gives the ratio an exponential tail again.
        self.surprise = certainty * np.log1p(power / self.noise / certainty)
        self.surprise[-FINE:] /= 2  # a real coefficient has twice the tail of a complex one

    def comb(self, periods: Array, most: int) -> Array:
        """For ascending periods the score of the best H of 1, 2, 4, ... harmonics, and that H."""
        spacing = FINE * self.n / periods
        total, scores, counts = np.zeros((3, len(periods)))
        end = np.searchsorted(periods, self.n / CYCLES, "right")
        firsts = np.searchsorted(periods, 2 * np.arange(1, most + 1))
        for h, first in enumerate(firsts.tolist(), start=1):
            total[first:end] += self.surprise[(h * spacing[first:end] + 0.5).astype(np.intp)]
            if h.bit_count() == 1:  # judge all that have gained a harmonic since the last time
                judged = slice(firsts[h // 2], end)
                count = np.minimum(periods[judged].astype(np.intp) // 2, h)
                score = evidence(total[judged], count)
                counts[judged] = np.where(score > scores[judged], count, counts[judged])
                scores[judged] = np.maximum(score, scores[judged])
        return np.array([scores, counts])

    def sharpen(self, period: float, count: int) -> float:
        """The period nearby at which `count` harmonics peak, or a whole one that does as well."""
        from scipy.ndimage import map_coordinates

        harmonics, spectrum = np.arange(1, count + 1), np.abs(self.transform) ** 2
        noise = self.noise.take((FINE * self.n / period * harmonics).astype(int), mode="clip")

        def power(periods: Array) -> Array:
            places = np.outer(FINE * self.n / periods, harmonics)
            return map_coordinates(spectrum, [places], mode="mirror") @ (1 / noise)

        nearby = np.maximum(self.n / (self.n / period + np.linspace(-1, 1, 401) / count), 2)
        best = nearby[np.argmax(power(nearby))]
        peak, whole = power(np.array([best, round(best)]))
        # Noise alone moves the peak, but hardly ever so far that the true period loses 16.
        return round(best) if peak - whole <= np.clip(16, 1e-5 * peak, 0.15 * peak) else best

    def whitened(self) -> Array:
        return np.fft.irfft(self.transform / np.sqrt(self.noise))[: self.n]


def _background(power: Array) -> tuple[Array, Array]:
    """The noise spectrum under the peaks, and how many independent values each point rests on.

    It is a broken line on log-log axes, fitted by Whittle's likelihood with the peaks clipped.
    """
    last = (len(power) - 1) // FINE
    knots = [2.0]
    while (knot := knots[-1] + np.clip(knots[-1], 48, max(48, last / 12))) < last - 32:
        knots.append(knot)
    corners = np.log([*knots, last])
    place = np.log(np.maximum(np.arange(len(power)) / FINE, 2))
    used = slice(2 * FINE, None, FINE)
    hats = np.array([np.interp(place[used], corners, row) for row in np.eye(len(corners))])
    covariance = np.linalg.inv(hats @ hats.T)
    # Without a floor, the side lobes and rounding errors of a clean signal would pass for peaks.
    floor = 1e-7 * power.max()
    seen = power[used] + floor
    heights, clip = covariance @ (hats @ np.log(seen)), 2.0
    for _ in range(25):
        excess = np.minimum(seen / np.exp(heights @ hats), clip) + np.expm1(-clip)
        heights += 1.5 * covariance @ (hats @ excess)
    # The taper ties neighbouring frequencies together, and the clipping wastes a little.
    variance = 2.5 * np.interp(place, place[used], (hats * (covariance @ hats)).sum(0))
    # The line cannot follow the lobes and cliffs that a filter leaves in noise. A median can.
    # A peak has to stand above the medians on both of its sides.
    medians = np.median(sliding_window_view(np.pad(seen, 20, "symmetric"), 21), 1) / np.log(2)
    sides = np.interp(place, place[used], np.maximum(medians[:-20], medians[20:]))
    return np.maximum(np.exp(np.interp(place, corners, heights)) + floor, sides), 1 / variance
