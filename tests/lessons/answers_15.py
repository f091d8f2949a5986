import numpy as np

import wavelab as wl


def cosines(o, omega):
    return np.cos(omega * np.arange(len(o))) @ o


def stretched(name, by):
    return np.kron(wl.wavelet(name).rec_lo, np.eye(by)[0])


WRONG = {
    "Riesz bounds by hand": [
        (cosines, "twice"),
        (lambda o, omega: 2 * cosines(o, omega), "only once"),
        (lambda o, omega: np.polyval(o[::-1], np.exp(-1j * omega)), "imaginary"),
        (lambda o, omega: o[0] + 2 * sum(o[1:]) * np.cos(omega), "cos lω"),
    ],
    "Measure with the hats' duals": [
        ([1.292, -0.175, 0.035], "orthogonal bump"),
        ([0.667, 0.167, 0], "undoes"),
        ([1.732, 0.464, 0.124], "signs"),
        ([1.731, -0.462, 0.115], "never end"),
    ],
    "A better impostor": [
        ([1, 0, 0, 0, 0, 1], "order 1"),
        (wl.wavelet("db2").rec_lo, "really is orthogonal"),
        (stretched("db2", 2), "misses"),
        (stretched("db2", 3).round(3), "roughly"),
    ],
}
RIGHT = {
    "Riesz bounds by hand": [
        lambda o, omega: sum(o[abs(l)] * np.exp(-1j * l * omega) for l in range(1 - len(o), len(o)))
    ],
    "Measure with the hats' duals": [[1.732, -0.464, 0.124], 3**0.5 * (3**0.5 - 2) ** np.arange(3)],
    "A better impostor": [stretched("db3", 3), list(5 * stretched("db2", 5))],
}
