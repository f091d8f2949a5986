"""Wrong and right answers to the exercises of lesson 6."""

import itertools

import numpy as np

import wavelab as wl


def signs(h):
    return np.resize([1, -1], len(h))


def first_moment_left(h, is_zero=lambda total: abs(total) < 1e-8):
    sums = (sum((-1) ** k * k**m * tap for k, tap in enumerate(h)) for m in itertools.count())
    return next(m for m, total in enumerate(sums) if not is_zero(total))


WRONG = {
    "The other filter": [
        (lambda h: (signs(h) * h)[::-1], "Every sign"),
        (lambda h: signs(h) * h, "reversed too"),
        (lambda h: np.flip(h), "alternate too"),
        (lambda h: np.array([h[3], -h[2], h[1], -h[0]]), ""),
        (lambda h: wl.Wavelet(h).rec_hi, "without Wavelet"),
    ],
    "Count the vanishing moments": [
        (lambda h: len(h) / 2, "Half the length"),
        (lambda h: first_moment_left(h) - 1, "includes m = 0"),
        (lambda h: first_moment_left(h) + 1, "too many"),
        (lambda h: first_moment_left(signs(h) * h), "alternate"),
        (lambda h: first_moment_left(h, lambda total: total > -1e-8), ""),
        (lambda h: sum(abs(signs(h) * h @ np.arange(len(h)) ** m) < 1e-8 for m in range(6)), ""),
    ],
    "What db2 sees": [
        (lambda d: d / 1.5**0.5, "sign"),
        (lambda d: -d * 1.5**0.5, "Divide"),
        (lambda d: -2 * d / 1.5**0.5, "second derivative"),
    ],
}
RIGHT = {
    "The other filter": [lambda h: [tap * (-1) ** k for k, tap in enumerate(reversed(h))]],
    "Count the vanishing moments": [first_moment_left],
    "What db2 sees": [lambda d: -0.8165 * d],
}
