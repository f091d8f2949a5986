"""Wrong and right answers to the exercises of lesson 16."""

import numpy as np


def woven(even, odd):
    return np.stack([even, odd], axis=1).reshape(-1, *even.shape[1:])


def pairs(values, shift):
    return values + np.roll(values, shift, axis=0)


def merge(c, d, u, before=1, after=-1):
    even = c - u * pairs(d, before)
    return woven(even, d + pairs(even, after) / 2)


def evens(c, d):
    return c - (pairs(d, 1) + 2) // 4


WRONG = {
    "Undo the split": [
        (lambda c, d, u: merge(c, d, -u), "subtract it"),
        (lambda c, d, u: merge(c, d, u, before=-1), "np.roll(d, 1)"),
        (lambda c, d, u: merge(c, d, u, after=1), "np.roll(even, -1)"),
        (lambda c, d, u: merge(c, d, 0.25), ""),
    ],
    "Bit for bit": [
        (lambda c, d: merge(c, d, 0.25), "Round exactly"),
        (lambda c, d: woven(evens(c, d), d + pairs(c, -1) // 2), "correction off first"),
        (lambda c, d: woven(evens(c, d), d), "guess back"),
    ],
    "A dual for the quadratic spline": [
        ([0.75, -0.25], "outer tap"),
        ([-1, 3], "scale them"),
        ([-0.5, 1.5], "make a 2"),
        ([1 / 8, 3 / 8], "h itself"),
    ],
}

RIGHT = {
    "Undo the split": [merge],
    "Bit for bit": [lambda c, d: woven(evens(c, d), d + (pairs(evens(c, d), -1) >> 1))],
    "A dual for the quadratic spline": [(-1 / 4, 3 / 4)],
}
