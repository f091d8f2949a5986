"""Wrong and right answers to the exercises of lesson 22."""

import numpy as np

import wavelab as wl


def five_point(c):
    return (np.roll(c, 2) - 8 * np.roll(c, 1) + 8 * np.roll(c, -1) - np.roll(c, -2)) / 12


def weights(S, b, Q):
    return np.linalg.inv(Q @ S @ Q.T) @ Q @ b


def octaves(n):
    return np.r_[0, 2 ** np.floor(np.log2(np.arange(1, n)))]


WRONG = {
    "A derivative by hand": [
        (five_point, "factor n"),
        (lambda c: -len(c) * five_point(c), "sign is reversed"),
        (lambda c: wl.derivative_matrix(len(c), "db2") @ c, "without derivative_matrix"),
    ],
    "Galerkin's step": [
        (weights, "weights w"),
        (lambda S, b, Q: np.linalg.solve(S, b), "active wavelets alone"),
        (lambda S, b, Q: Q.T @ Q @ np.linalg.solve(S, b), "saves nothing"),
        (lambda S, b, Q: Q.T @ np.linalg.lstsq(S @ Q.T, b)[0], "must agree"),
    ],
    "A preconditioner without the matrix": [
        (np.ones, "condition number"),
        (lambda n: 1 + octaves(n) ** 2, "radians"),
        (lambda n: (1 + 20 * octaves(n) ** 2)[::-1], "constant comes first"),
    ],
}

RIGHT = {
    "A derivative by hand": [lambda c: len(c) * five_point(c)],
    "Galerkin's step": [lambda S, b, Q: weights(S, b, Q) @ Q],
    "A preconditioner without the matrix": [lambda n: 1 + (2 * np.pi * octaves(n)) ** 2],
}
