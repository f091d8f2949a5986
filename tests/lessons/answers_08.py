"""Wrong and right answers to the exercises of lesson 8."""

import numpy as np

import wavelab as wl

DB6, SYM6 = wl.wavelet("db6").rec_lo, wl.wavelet("sym6").rec_lo
ZEROS = np.sort_complex(np.roots(np.polydiv(DB6, np.poly([-1] * 6))[0]))


def with_outside(*moved):
    zeros = [1 / zero if k in moved else zero for k, zero in enumerate(ZEROS)]
    h = np.poly([-1] * 6 + zeros).real
    return h / h.sum() * 2**0.5


def by_taps(zeros, omega):
    h = np.poly(zeros)
    return abs(h @ np.exp(-1j * omega * np.arange(len(h))) / h.sum())


WRONG = {
    "A gain from its zeros": [
        (lambda zeros, omega: np.prod(abs(np.exp(1j * omega) - zeros)), "bare product"),
        (lambda zeros, omega: np.prod((np.exp(1j * omega) - zeros) / (1 - zeros)), "absolute"),
        (lambda zeros, omega: by_taps(zeros, omega) ** 2, "square"),
        (lambda zeros, omega: np.prod(abs(omega - zeros) / abs(1 - zeros)), "exp(iω)"),
        (lambda zeros, omega: np.prod(abs(omega - zeros) / abs(zeros)), "start on the circle"),
        (lambda zeros, omega: np.prod(abs((np.exp(1j * omega) - zeros) / zeros)), "not z = 0"),
    ],
    "A wavelet with no name": [
        (DB6, "That is db6."),
        (SYM6, "That is sym6."),
        (SYM6[::-1], "sym6 backwards"),
        (with_outside(0, 1, 2, 3, 4), "db6 backwards"),
        (with_outside(0), "conjugate"),
        (wl.wavelet("coif2").rec_lo, "gain is not"),
        (wl.wavelet("sym4").rec_lo, "twelve taps"),
    ],
}
RIGHT = {
    "A gain from its zeros": [by_taps],
    "A wavelet with no name": [with_outside(0, 1), list(with_outside(0, 1, 2, 3).round(4))],
}
