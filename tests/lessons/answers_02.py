"""Answers that the checks of lesson 2 must turn away, and others that they must accept."""

import numpy as np

import wavelab as wl


def sums_and_differences(finer):
    return np.array([finer[0::2] + finer[1::2], finer[0::2] - finer[1::2]])


def flip_in_a_copy(h):
    g = h[::-1].copy()
    g[1::2] *= -1
    return g


WRONG = {
    "An orthonormal sweep": [
        (lambda f: tuple(sums_and_differences(f) / 2), "divided by 2"),
        (lambda f: tuple(sums_and_differences(f)), "too long"),
        (lambda f: sums_and_differences(f) * [[1], [-1]] / 2**0.5, "wrong sign"),
        (lambda f: sums_and_differences(f).ravel() / 2**0.5, "Return a pair"),
        (lambda f: sums_and_differences(f).T / 2**0.5, "one row for each pair"),
        (lambda f: tuple(wl.dwt(f, "haar")), "dwt"),
    ],
    "The wavelet's filter": [
        (lambda h: [h[3], -h[2], h[1], -h[0]], "four taps only"),
        (lambda h: h[::-1], "did not flip"),
        (lambda h: h * (-1) ** np.arange(len(h)), "did not reverse"),
        (lambda h: (h * (-1) ** np.arange(len(h)))[::-1], "first tap"),
        (lambda h: [-(1**k) * tap for k, tap in enumerate(h[::-1])], "-1**k"),
    ],
    "A scaling function that is not orthonormal": [
        ([0.5, 1, 0.5], "Take the √2 out"),
        ([0.25, 0.5, 0.25], "add up to √2"),
        (np.array([1, 2, 1]) / 6**0.5, "squares"),
    ],
}
RIGHT = {
    "An orthonormal sweep": [lambda f: [list(row * 0.7071) for row in sums_and_differences(f)]],
    "The wavelet's filter": [
        flip_in_a_copy,
        lambda h: [(-1) ** k * h[-1 - k] for k in range(len(h))],
    ],
    "A scaling function that is not orthonormal": [[0.354, 0.707, 0.354]],
}
