"""Wrong and right answers to the exercises of lesson 20."""

import numpy as np
from scipy import ndimage, stats

import wavelab as wl


def cleaned(s, mode="hard", median=0.6745, M=None):
    c = wl.wavedec(s, "sym4", "periodization", level=7)
    cut = np.median(abs(c.detail(1))) / median * np.sqrt(2 * np.log(M or len(s)))
    return c.map_details(lambda d: wl.threshold(d, cut, mode)).inverse()


def by_levels(x):
    c = wl.swt(x, "sym4", level=6)
    return [np.median(abs(c.detail(level))) / 0.6745 for level in range(1, 7)]


def stein(d, cut, sigma):
    return np.mean([x**2 - sigma**2 if abs(x) <= cut else sigma**2 + cut**2 for x in d])


WRONG = {
    "The garrote": [
        (lambda d, cut: wl.threshold(d, cut, "soft"), "soft threshold"),
        (lambda d, cut: d * (abs(d) > cut), "hard threshold"),
        (lambda d, cut: [x - cut**2 / x if x > cut else 0 for x in d], "Negative"),
    ],
    "Your denoiser": [
        (lambda s: cleaned(s, "soft"), "soft threshold"),
        (lambda s: cleaned(s, median=1), "Divide by that"),
        (lambda s: s, "Nothing was removed"),
        (lambda s: wl.denoise(s), "without denoise"),
    ],
    "Other units": [
        (lambda d, cut, sigma: stein(d, cut, 1), "takes σ for 1"),
        (lambda d, cut, sigma: stein(d / sigma, cut / sigma, 1), "Convert it back"),
        (lambda d, cut, sigma: stein(d, cut, sigma) * len(d), "their mean"),
    ],
    "Mend the correlated case": [
        *[(lambda x, n=n: ndimage.median_filter(x, n), "") for n in (5, 11, 21, 41, 81)],
        (lambda x: ndimage.uniform_filter1d(x, 41), "peak has shrunk"),
        (cleaned, "hardly anything went"),
        # In 2048 samples the library takes a rise this steep for signal, as the lesson says.
        (lambda x: wl.denoise(x, sigma="levels"), "hardly anything went"),
    ],
    "The price of a false alarm": [
        (lambda cut: 2 * stats.norm.sf(cut), "how often"),
        (lambda cut: stats.chi2.cdf(cut**2, 3), "removes"),
        (lambda cut: stats.chi2.sf(cut**2, 3) / 2, "negative too"),
    ],
}

RIGHT = {
    "The garrote": [lambda d, cut: [x - cut**2 / x if abs(x) > cut else 0 for x in d]],
    "Your denoiser": [cleaned, lambda s: cleaned(s, median=stats.norm.ppf(0.75))],
    "Other units": [stein],
    "Mend the correlated case": [
        lambda x: wl.denoise(x, level=6, rule="universal", mode="hard", sigma=by_levels(x)),
        lambda x: wl.denoise(x, level=6, sigma=by_levels(x)),
    ],
    "The price of a false alarm": [lambda cut: stats.chi2.sf(cut**2, 3)],
}
