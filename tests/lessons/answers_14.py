import numpy as np

import wavelab as wl


def sums(h):
    k = np.arange(len(h))
    return np.array([np.sum((-1) ** k * k**p * h) for p in range(len(h))])


def by_division(h):
    quotient, remainder = np.polydiv(h, [1, 1])
    return 0 if remainder.any() else 1 + by_division(quotient)


WRONG = {
    "Read the order from the taps": [
        (lambda h: len(h) - 1, "length"),
        (lambda h: by_division(h) - 1, "one more"),
        (lambda h: np.sum(sums(h) == 0), "first condition"),
        (lambda h: wl.approximation_order(h), "without"),
    ],
    "The centre of mass": [
        (lambda h: np.arange(len(h)) @ h, "√2"),
        (lambda h: np.arange(len(h)) @ h / 8**0.5, "right-hand side"),
        (lambda h: (len(h) - 1) / 2, "lopsided"),
        (lambda h: np.arange(1, len(h) + 1) @ h / h.sum(), "k = 0"),
        (lambda h: wl.moments(h, 2)[1], "without"),
    ],
}
RIGHT = {
    "Read the order from the taps": [by_division, lambda h: np.flatnonzero(sums(h))[0]],
    "The centre of mass": [lambda h: np.average(range(len(h)), weights=h)],
}
