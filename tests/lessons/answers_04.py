import numpy as np

import wavelab as wl


def by_looking(frequency, level, fs):
    order = [0]
    for digit in range(level):
        order += [q + 2**digit for q in reversed(order)]
    return order[np.searchsorted(np.linspace(0, fs / 2, 2**level + 1), frequency) - 1]


def gray(p):
    return p ^ p // 2


def product(factors):
    return np.linalg.multi_dot([factor.toarray() for factor in factors])


WRONG = {
    "One node by hand": [([6, -6], "√2"), ([1.5, -1.5], "not by 2"), ([0, 0], "node (2, 1)")],
    "Tune in": [
        (lambda frequency, level, fs: int(frequency / (fs / 2) * 2**level), "Gray code"),
        (lambda frequency, level, fs: gray(int(frequency / fs * 2**level)), "fs / 2"),
        (lambda frequency, level, fs: gray(round(frequency / fs * 2 * 2**level)), "round down"),
    ],
    "Diagnose another machine": [((0, 9), "another node"), ((3, 6), "count"), (3, "pair")],
    "The way back": [
        (lambda c: product(wl.walsh_factors(len(c))[::-1]) @ c, "transpose"),
        (lambda c: wl.iwalsh(c), "without"),
    ],
}
RIGHT = {
    "One node by hand": [np.array([3 - 1 + 4 - 0, 5 - 5 + 2 - 8]) / 2],
    "Tune in": [by_looking],
    "Diagnose another machine": [[3, 9]],
    "The way back": [lambda c: np.linalg.solve(product(wl.walsh_factors(len(c))), c)],
}
