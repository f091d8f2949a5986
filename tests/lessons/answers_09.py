"""Wrong and right answers to the exercises of lesson 9."""

import numpy as np

import wavelab as wl

FIRST, PEAK = (1 + 3**0.5) / 4, (1 + 3**0.5) / 2


def matrix(weights):
    size = len(weights)
    m, n = np.indices((size, size))
    return np.pad(weights, size)[2 * m - n + size]


def fixed(matrix):
    """The vector of sum 1 that the matrix leaves alone."""
    system = np.vstack([matrix - np.eye(len(matrix)), np.ones(len(matrix))])
    return np.linalg.lstsq(system, np.eye(len(system))[-1], rcond=None)[0]


def unit(vector):
    return vector / np.linalg.norm(vector)


WRONG = {
    "How steep is the start?": [
        (FIRST**10 * PEAK, "height"),
        (1024 * FIRST**9 * PEAK, "missing"),
        (1024 * FIRST**11 * PEAK, "too many"),
        (1024 * FIRST**10, "not 1"),
        (1024 * 0.482963**10 * PEAK, "tap"),
    ],
    "The integers, for any N": [
        (lambda weights: unit(fixed(matrix(weights))), "sum 1"),
        (lambda weights: fixed(matrix(weights).T), "transposed"),
        (lambda weights: fixed(matrix(weights)[1:-1, 1:-1]), "zeros"),
        (lambda weights: wl.dyadic_values(f"db{len(weights) // 2}", 0).values, "without"),
    ],
}
RIGHT = {
    "How steep is the start?": [30.90],
    "The integers, for any N": [lambda weights: fixed(matrix(weights))],
}
