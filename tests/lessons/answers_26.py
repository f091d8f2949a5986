"""Wrong and right answers to the exercises of lesson 26."""

import numpy as np

import wavelab as wl


def finest(s):
    return abs(wl.swt(s, "db2", level=1).detail(1))


def row(x):
    return wl.cwt(x, frequencies=[1]).coefficients[0]


def calibrated(x):
    return row(x) / abs(row(x.with_values(np.sin(2 * np.pi * x.times)))).clip(1e-9)


WRONG = {
    "Find the slip": [
        (lambda s: finest(s).argmax(), "an end"),
        (lambda s: finest(s).max(), "one index"),
        (lambda s: finest(s)[20:-20].argmax(), "Nothing is wrong"),
    ],
    "The yearly amplitude": [
        (calibrated, "complex"),
        (lambda x: abs(row(x)), "factor"),
        (lambda x: 2 * abs(calibrated(x)), "whole swing"),
        (lambda x: calibrated(x).real, "size of the complex row"),
    ],
    "Find the level": [
        (lambda f, fs: np.log2(fs / f), "whole number"),
        (lambda f, fs: np.ceil(np.log2(fs / f)), "too deep"),
    ],
    "An awkward file": [
        ([2.5, 1.25, 8, 3.75], "six days"),
        ([2.5, 1.25, np.nan, np.nan, 8, 3.75], "still NaN"),
        ([2.5, 1.25, 3.5, 5.75, 8, 3.75], "invents rain"),
    ],
    "A rhythm that is not there": [
        (lambda f, fs: f % fs, "fold it back"),
        (lambda f, fs: f % (fs / 2), "other samples"),
    ],
}

RIGHT = {
    "Find the slip": [lambda s: 1 + abs(np.diff(s, 2)).argmax()],
    "The yearly amplitude": [lambda x: abs(calibrated(x))],
    "Find the level": [lambda f, fs: np.floor(np.log2(fs / f))],
    "An awkward file": [[2.5, 1.25, 0, 0, 8, 3.75]],
    "A rhythm that is not there": [lambda f, fs: min(f % fs, -f % fs)],
}
