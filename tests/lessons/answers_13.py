import numpy as np

import wavelab as wl

BEAT = wl.data.ecg().values[8280:8792]


def rows(T, a):
    return (T**2).sum(axis=1) / a**2


WRONG = {
    "Energy from the picture": [
        (lambda T, a: np.sum((BEAT - BEAT.mean()) ** 2), "Use T"),
        (lambda T, a: np.sum(T**2), "weight"),
        (lambda T, a: rows(T, a).sum() * 2 / np.pi, "its step da"),
        (lambda T, a: rows(T, a) @ np.gradient(a), "constant C"),
        (lambda T, a: rows(T, a) @ np.gradient(a) / np.pi, "half"),
        (lambda T, a: rows(T, a) @ a * np.log(2) / np.pi, "two to an octave"),
        (lambda T, a: rows(T, a).sum() * np.log(a[1] / a[0]) * 2 / np.pi, "not equal"),
    ],
    "Grade three events": [
        ([1.5, -0.5, 0.5], "slopes"),
        ([2, 0, 1], "taken off"),
        ([5.5, -2.5, 1.5], "doubling"),
    ],
}
RIGHT = {
    # Any Riemann sum will do.
    "Energy from the picture": [
        lambda T, a: rows(T, a)[:-1] @ np.diff(a) * 2 / np.pi,
        lambda T, a: rows(T, a)[1:] @ np.diff(a) * 2 / np.pi,
        lambda T, a: rows(T, a) @ np.gradient(a) * 2 / np.pi,
    ],
    "Grade three events": [(1, -1, 0), np.log([3.2 / 0.05, 1.5 / 6, 2.8 / 0.7]) / np.log(16) - 0.5],
}
