"""Answers that the checks of lesson 3 must turn away, and others that they must accept."""

import cmath
import math

import numpy as np


def term_by_term(samples, m):
    return sum(s * cmath.rect(1, -math.tau * m * n / len(samples)) for n, s in enumerate(samples))


WRONG = {
    "One Fourier coefficient": [
        (lambda s, m: term_by_term(s, -m), "wrong way"),
        (lambda s, m: term_by_term(s, m).real, "cosine probe alone"),
        (lambda s, m: abs(term_by_term(s, m)), "only its size"),
        (lambda s, m: term_by_term(s, m) / len(s), "way back"),
        (lambda s, m: term_by_term(s, m * len(s) / 64), "64 samples only"),
        (lambda s, m: term_by_term(s, m / math.tau), "2π"),
        (lambda s, m: np.fft.fft(s)[m], "without fft"),
    ],
    "Silence the hum": [
        ([1] * 6, "add up to"),
        ([0] * 6, "add up to"),
        ([np.nan] * 6, "add up to"),
        ([0.25] * 4, "hum gets through"),
        ([0.5, 0, 0.5], "hum gets through"),
        ([1, -1, 1], "amplified"),
        ([1 / 12] * 12, "at most eight"),
        (1 / 6, "list"),
    ],
    "Where a tone lands": [
        (lambda hertz, fs: math.fmod(hertz, fs), "mirrored"),
        (lambda hertz, fs: math.fmod(hertz, fs / 2), "turns back"),
        (lambda hertz, fs: hertz if hertz <= fs / 2 else fs - hertz, "whole turns first"),
        (lambda hertz, fs: hertz if hertz <= fs / 2 else abs(fs - hertz), "several whole turns"),
        (lambda hertz, fs: abs(hertz - fs), "heard as it is"),
    ],
}
RIGHT = {
    "One Fourier coefficient": [term_by_term],
    "Silence the hum": [[0.167] * 6, (0.5, 0, 0, 0.5), np.array([1, 2, 2, 2, 2, 2, 1]) / 12],
    "Where a tone lands": [lambda hertz, fs: abs(hertz - fs * round(hertz / fs))],
}
