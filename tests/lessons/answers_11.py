"""Wrong and right answers to the exercises of lesson 11."""

from math import factorial

import numpy as np

import wavelab as wl


def layers(N, B, first, count=80):
    S, j = 2 * N - 1, np.arange(first, first + count)
    coefficients = B * (S / 2.0**j) ** (N + 0.5) / (2**N * factorial(N) * np.sqrt(2 * N + 1))
    return np.sum(S * 2 ** (j / 2) * wl.sup_norm(f"db{N}") * coefficients)


def rate(f, name, j):
    coarse, fine = (abs(wl.project(f, name, i).detail().coefficients).max() for i in (j, j + 1))
    return np.log2(coarse / fine)


WRONG = {
    "Plan a computation": [
        (13, "C = 5"),
        (14, "One short"),
        (14.72, "whole number"),
        (16, "One too many"),
    ],
    "The bound for a smooth function": [
        (lambda N, J, B: layers(N, B, J, 1), "layer J alone"),
        (lambda N, J, B: layers(N, B, J + 1), "begin with J"),
        (lambda N, J, B: layers(N, B, J) * factorial(N), "factorial"),
        (lambda N, J, B: wl.error_bound(N, J, derivatives={N: B}, printed=True), "printed"),
    ],
    "Measure a cusp": [
        (lambda f: rate(f, "db3", 8), "α + 1/2"),
        (lambda f: -rate(f, "db3", 8), "coefficients fall"),
        (lambda f: 0.5, "Not close enough"),
    ],
    "The worst case for Haar": [(1, "no function needs it"), (0.25, "Too small"), (2, "")],
}

RIGHT = {
    "Plan a computation": [15],
    "The bound for a smooth function": [lambda N, J, B: layers(N, B, J)],
    "Measure a cusp": [lambda f: rate(f, "db4", 9) - 0.5],
    "The worst case for Haar": [0.5],
}
