"""Wrong and right answers to the exercises of lesson 7."""

import functools

import numpy as np

import wavelab as wl


def step_up(c, d, w):
    return wl.idwt(c, d, w, "periodization")


def muted(x, level, *places):
    c = wl.wavedec(x, "sym8", level=level)
    gone = {place % (level + 1) for place in places}
    return c.with_values([part * (i not in gone) for i, part in enumerate(c)]).inverse()


def halves(x, w, roll):
    return [wl.dwt(y, w, "periodization")[1] for y in (x, np.roll(x, roll))]


WRONG = {
    "Which level?": [
        (lambda f, fs: np.log2(fs / f), "whole number"),
        (lambda f, fs: np.ceil(np.log2(fs / f)), "too deep"),
        (lambda f, fs: int(np.log2(fs / 2 / f)), "too shallow"),
        (lambda f, fs: 2, ""),
    ],
    "The way back": [
        (lambda parts, w: step_up(parts[0], parts[1], w), "one step up"),
        (lambda parts, w: functools.reduce(lambda c, d: step_up(d, c, w), parts), "swapped"),
        (lambda parts, w: np.concatenate(parts), ""),
        (lambda parts, w: wl.waverec(parts, w, "periodization"), "without waverec"),
    ],
    "Steady the baseline": [
        (lambda x: muted(x, 8, 0, -1), "fast waves suffered"),
        (lambda x: muted(x, 7, 0), "Go deeper"),
        (lambda x: muted(x, 10, 0), "Drift is left"),
        (lambda x: x - muted(x, 8, 0), "drift itself"),
        (lambda x: x - x.mean(), "Drift is left"),
    ],
    "How far does a coefficient reach?": [
        (lambda taps, level: taps**level, "overlap"),
        (lambda taps, level: taps * 2 ** (level - 1), "Too few"),
        (lambda taps, level: (taps - 1) * (2**level - 1), "Count both"),
    ],
    "Keep both halves": [
        (lambda x, w: np.concatenate(halves(x, w, -1)), "Interleave"),
        (lambda x, w: np.column_stack(halves(x, w, 1)).ravel(), "one place late"),
    ],
}

RIGHT = {
    "Which level?": [lambda f, fs: np.floor(np.log2(fs) - np.log2(f))],
    "The way back": [lambda parts, w: functools.reduce(lambda c, d: step_up(c, d, w), parts)],
    "Steady the baseline": [lambda x: muted(x, 8, 0)],
    "How far does a coefficient reach?": [lambda taps, level: (taps - 1) * 2**level - taps + 2],
    "Keep both halves": [lambda x, w: np.column_stack(halves(x, w, -1)).ravel()],
}
