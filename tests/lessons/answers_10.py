"""Wrong and right answers to the exercises of lesson 10."""

import numpy as np

import wavelab as wl

DB2 = wl.wavelet("db2")
W = 2**0.5 * DB2.rec_lo
SIGNS = np.array([1, -1, 1, -1])
START = np.array([0, 1 + 3**0.5, 1 - 3**0.5]) / 2


def copies(x):
    return DB2.phi(x - np.arange(4))


def climb(digits):
    rung, (m, n) = START, np.indices((3, 3))
    for digit in reversed(digits):
        rung = np.pad(W, 3)[2 * m + digit - n + 3] @ rung
    return rung


WRONG = {
    "One branch by hand": [
        ((2 + 3**0.5) / 4, "That is φ(1/2)"),
        (W[0] * (2 + 3**0.5) / 4, "k = 1"),
        (DB2.rec_lo[1] * DB2.rec_lo[0] * START[1], "taps"),
    ],
    "The wavelet": [
        (lambda x: copies(2 * x) @ (W * SIGNS)[::-1], "sign is reversed"),
        (lambda x: copies(x) @ (W[::-1] * SIGNS), "half as wide"),
        (lambda x: copies(2 * x) @ (W * SIGNS), "reversed too"),
        (lambda x: copies(2 * x) @ W[::-1], "alternate too"),
        (lambda x: DB2.psi(x), "without psi"),
    ],
    "Digits that repeat": [
        (lambda digits: climb(40 * digits[::-1]), "reversed"),
        (climb, "one round"),
        (lambda digits: climb(40 * digits) / np.linalg.norm(climb(40 * digits)), "length 1"),
        (lambda digits: DB2.phi(1 / 3 + np.arange(3)), "without phi"),
    ],
}
RIGHT = {
    "One branch by hand": [1.104, (9 + 5 * 3**0.5) / 16],
    "The wavelet": [lambda x: 2**0.5 * DB2.rec_hi @ copies(2 * x)],
    "Digits that repeat": [lambda digits: climb(40 * digits)],
}
