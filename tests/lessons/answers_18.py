"""Answers to lesson 18 that its checks must turn away, with the advice due, or accept."""

import numpy as np

import wavelab as wl


def trend(samples, mode):
    return wl.wavedec(samples, "sym4", mode, 3).map_details(np.zeros_like).inverse()


def weights(n, mode):
    return np.array([trend(spike, mode)[-1] for spike in np.eye(n)])


def counts_by_listing(N, j):
    starts = np.arange(-4 * N, 2**j + 4 * N)
    ends = starts + 2 * N - 1
    whole = np.sum((starts >= 0) & (ends <= 2**j))
    return [whole, np.sum((ends > 0) & (starts < 2**j)) - whole, whole - 2]


def turn_by_loop(x, m):
    return [2 * x[0] - x[i] for i in range(m, 0, -1)] + list(x)


# The first left edge wavelet of db2 in Cohen, Daubechies and Vial (1993).
PUBLISHED = [-0.7965, 0.5464, -0.2588]

WRONG = {
    "A better mirror": [
        (lambda x, m: np.r_[x[m:0:-1], x], "plain mirror"),
        (lambda x, m: np.r_[-x[m:0:-1], x], "height 0"),
        (lambda x, m: 2 * x[0] - x[m:0:-1], "old samples"),
        (lambda x, m: np.r_[2 * x[0] - x[:m][::-1], x], "repeated"),
        (lambda x, m: np.r_[2 * x[0] - x[1 : m + 1], x], "order"),
    ],
    "Count the functions": [
        (lambda N, j: (2**j - 2 * N + 1, 4 * N - 4, 2**j - 2 * N - 1), "m + 1"),
        (lambda N, j: (2**j - 2 * N + 2, 2 * N - 2, 2**j - 2 * N), "both ends"),
        (lambda N, j: (2**j - 2 * N + 2, 4 * N - 2, 2**j - 2 * N), "only touches"),
        (lambda N, j: (2**j - 2 * N + 2, 4 * N - 4, 2**j), "without the edge functions"),
    ],
    "The price of the last day": [
        (lambda n, mode: np.sum(weights(n, mode) ** 2), "variance"),
        (lambda n, mode: np.std(weights(n, mode)), "scatter of the weights"),
        (lambda n, mode: np.linalg.norm(trend(np.eye(n)[-1], mode)), "last sample"),
    ],
    "Find the edge wavelet": [
        (np.array([1, -2, 1]) / np.sqrt(6), "raw samples"),
        (np.multiply(PUBLISHED, 2), "norm 1"),
        (PUBLISHED[::-1], "still gives a detail"),
        (PUBLISHED[:2], "three numbers"),
    ],
}
RIGHT = {
    "A better mirror": [turn_by_loop],
    "Count the functions": [counts_by_listing],
    "The price of the last day": [lambda n, mode: np.sqrt(sum(w * w for w in weights(n, mode)))],
    "Find the edge wavelet": [PUBLISHED, np.negative(PUBLISHED)],
}
