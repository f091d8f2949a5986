"""Wrong and right answers to the exercises of lesson 27."""

import numpy as np
from scipy.signal import lfilter
from scipy.stats import chi2

WRONG = {
    "Red noise": [
        (lambda e, alpha: lfilter([1, alpha], 1, e), "last level"),
        (lambda e, alpha: np.cumsum(e), "never drains"),
        (lambda e, alpha: lfilter([1], [1, -alpha], e).astype(int), "whole numbers"),
        (lambda e, alpha: lfilter([1 - alpha], [1, -alpha], e), ""),
    ],
    "The threshold": [
        (lambda mean, level: mean * np.log(1 / level), "staying under"),
        (lambda mean, level: mean * np.log(1 - level), "sign"),
        (lambda mean, level: -np.log(1 - level), "k backgrounds"),
        (lambda mean, level: -mean * np.log(1 - level / 100), "percentage"),
        (lambda mean, level: 3 * mean, ""),
    ],
    "The lead": [
        (lambda phase, f: phase / (2 * np.pi * f), "years"),
        (lambda phase, f: 12 * phase / f, "2π"),
        (lambda phase, f: 6 * phase * f / np.pi, "lasts"),
    ],
}
RIGHT = {
    "Red noise": [lambda e, alpha: lfilter([1], [1, -alpha], e)],
    "The threshold": [lambda mean, level: mean * chi2.ppf(level, 2) / 2],
    "The lead": [lambda phase, f: np.degrees(phase) / 30 / f],
}
