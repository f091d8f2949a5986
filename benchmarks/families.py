"""Meyer's wavelet without truncation, beside PyWavelets' 62-tap approximation of it."""

import numpy as np
import pywt

import wavelab as wl
from benchmarks._timing import compare, row


def run() -> None:
    for power in 12, 20:
        x = np.random.default_rng(0).normal(size=2**power)
        compare(
            f"wavedec, meyer, 2^{power} samples, 6 levels",
            lambda x=x: wl.wavedec(x, "meyer", level=6),
            lambda x=x: pywt.wavedec(x, "dmey", "periodization", 6),
            "PyWavelets' dmey",
        )
    ours = wl.wavedec(x, "meyer", level=6).inverse()
    theirs = pywt.waverec(pywt.wavedec(x, "dmey", "periodization", 6), "dmey", "periodization")
    errors = np.abs(ours - x).max(), np.abs(theirs - x).max()
    row("largest error of its round trip", f"{errors[0]:.0e}; dmey {errors[1]:.0e}")
