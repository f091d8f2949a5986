"""Answers that the checks of lesson 1 must turn away, and others that they must accept."""

import numpy as np

import wavelab as wl


def into_integers(averages, details):
    values = np.zeros(2 * len(averages), dtype=int)
    values[0::2], values[1::2] = averages + details, averages - details
    return values


def pair_by_pair(averages, details):
    return [value for a, d in zip(averages, details, strict=True) for value in (a + d, a - d)]


def by_halves(c):
    half = len(c) // 2
    return 2 * (by_halves(c[:half]) + np.sum(c[half:] ** 2)) if half else c[0] ** 2


WRONG = {
    "Undo a sweep": [
        (into_integers, "integers"),
        (lambda a, d: np.ravel([a - d, a + d], "F"), "swapped"),
        (lambda a, d: np.ravel([a + d, a - d], "F") / 2, "halving"),
        (lambda a, d: np.concatenate([a + d, a - d]), "Interleave"),
        (lambda a, d: (a + d, a - d), "one array"),
    ],
    "Read the coefficients": [
        ([4, 4, 4, 4, 2, 2, 6, 6], "up first"),
        ([6, 6, 2, 2, 4, 4, 4, 4], "second of its row"),
        ([4, 4, 6, 2, 4, 4, 4, 4], "Too narrow"),
        ([6, 6, 6, 6, 2, 2, 2, 2], "Too wide"),
        ([0, 0, 0, 0, 2, 2, -2, -2], "mean"),
        ([4, 4, 4, 4, 5, 5, 3, 3], "half of the jump"),
    ],
    "Find a detail in place": [
        (lambda level, k: k * 2**level, "average"),
        (lambda level, k: k * 2**level + 1, "only in sweep 1"),
        (lambda level, k: (2 * k + 1) * 2**level, "next sweep"),
        (lambda level, k: 2 * level * k + level, "doubles"),
    ],
    "Energy without going back": [
        (lambda c: np.sum(c**2), "needs a weight"),
        (lambda c: len(c) * np.sum(c**2), "weights differ"),
        (lambda c: by_halves(c) - len(c) * c[0] ** 2, "mean is missing"),
        (lambda c: by_halves(c) / len(c), "their sum"),
        (lambda c: np.sum(wl.inverse_haar_sweeps(c) ** 2), "inverse_haar_sweeps"),
    ],
}
RIGHT = {
    "Undo a sweep": [pair_by_pair, lambda a, d: np.column_stack([a + d, a - d]).ravel()],
    "Read the coefficients": [np.repeat([4.0, 4, 6, 2], 2)],
    "Find a detail in place": [lambda level, k: (2 * k + 1) << (level - 1)],
    "Energy without going back": [by_halves],
}
