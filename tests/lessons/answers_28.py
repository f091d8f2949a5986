"""Wrong and right answers to the exercises of lesson 28."""

from functools import reduce

import numpy as np
import pywt


def smooth(s, cut, mode="hard"):
    coarse, *details = pywt.wavedec(np.array(s), "haar")
    small = [pywt.threshold(d + 1e-300, cut, mode) for d in details]
    return pywt.waverec([coarse, *small], "haar")


def one_round(guess, lost, cut, mode="hard"):
    return np.where(lost, smooth(guess, cut, mode), guess)


def heal(s, lost, cuts, start=None):
    first = np.where(lost, np.nanmean(s) if start is None else start, s)
    return reduce(lambda guess, cut: one_round(guess, lost, cut), cuts, first)


WRONG = {
    "One round": [
        (lambda guess, lost, cut: smooth(guess, cut), "put back"),
        (lambda guess, lost, cut: one_round(guess, ~lost, cut), "other way"),
        (lambda guess, lost, cut: one_round(guess, lost, cut, "soft"), "shrinking"),
        (lambda guess, lost, cut: one_round(guess, lost, cut, "greater"), "negative"),
        (lambda guess, lost, cut: np.where(lost, guess.mean(), guess), ""),
    ],
    "Heal a signal": [
        (lambda s, lost, cuts: heal(s, lost, cuts, 0), "not at zero"),
        (lambda s, lost, cuts: heal(s, lost, cuts[-1:]), "one before"),
        (lambda s, lost, cuts: heal(s, lost, cuts[:1]), "first round"),
        (lambda s, lost, cuts: heal(s, lost, cuts[::-1]), ""),
    ],
}
RIGHT = {"One round": [one_round], "Heal a signal": [heal]}
