"""The noise that a finding is held against: s_n = α s_(n−1) + e_n, with e white and Gaussian."""

from typing import Any, NamedTuple

import numpy as np

from wavelab._inputs import Array, real_number

_FEWEST = 8  # samples


class RedNoise(NamedTuple):
    alpha: float
    sigma: float  # the deviation of e

    def density(self, omega: Array) -> Array:
        """The power spectrum, whose mean over −π < ω < π is the variance."""
        return self.sigma**2 / (1 + self.alpha**2 - 2 * self.alpha * np.cos(omega))

    def draw(self, n: int, rng: np.random.Generator) -> Array:
        """One period of n samples."""
        gain = np.sqrt(self.density(2 * np.pi * np.fft.rfftfreq(n)))
        return np.fft.irfft(np.fft.rfft(rng.normal(size=n)) * gain, n)


def fit(x: Array, name: str, alpha: float | None = None) -> RedNoise:
    """The noise with the signal's variance, and with its lag-1 correlation unless one is given."""
    n = len(x)
    if n < _FEWEST:
        raise ValueError(f"{name} has {n} samples, too few to test. Give at least {_FEWEST}.")
    if x.dtype.kind == "c":
        raise TypeError(f"{name} is complex, and the test is for real noise. Take its real part.")
    if x.min() == x.max():
        raise ValueError(f"{name} is constant, so it has nothing to test. Give one that varies.")
    peak = float(np.abs(x).max())
    s = x.astype(float) / peak
    s -= s.mean()
    lag = float(s[1:] @ s[:-1] / (s @ s)) if alpha is None else alpha
    sigma = peak * float(s.std()) * (1 - lag**2) ** 0.5
    if alpha is None:
        # The estimate falls short by (1 + 4α) / n: Marriott and Pope, Biometrika 41, 1954.
        alpha = float(np.clip((n * lag + 1) / (n - 4), 1 / n - 1, 1 - 1 / n))
    return RedNoise(alpha, sigma)


def admit_level(level: Any) -> float:
    if not 0.5 <= (share := real_number(level, "level")) < 1:
        raise ValueError(
            f"level is {share:g}. Give a confidence from 0.5 to below 1, such as 0.95."
        )
    return share
