"""Point values of φ: one deep value, many arbitrary points, a whole grid, and a projection."""

import numpy as np
import pywt

import wavelab as wl
from benchmarks._timing import best_times, compare, row


def run() -> None:
    depth, i = 20, 1_398_101  # near 4/3
    peer = pywt.Wavelet("db2")
    true = float(wl.branch(i, depth, digits=30))

    def ours() -> float:
        return wl.branch(i, depth)

    def theirs() -> float:
        return peer.wavefun(level=depth)[0][i]

    compare("db2, one value at depth 20", ours, theirs, "PyWavelets' wavefun", 100)
    row("its error", f"{abs(ours() - true):.1e}; PyWavelets' {abs(theirs() - true):.1e}")

    w, x = wl.wavelet("db4"), np.random.default_rng(0).uniform(0, 7, 10**5)
    deep = 2**1002 // 3 | 1
    points, exact, precise, projection = best_times(
        lambda: w.phi(x),
        lambda: wl.branch(deep, 1000, 3, exact=True),
        lambda: wl.branch(deep, 1000, 4, digits=100),
        lambda: wl.project(lambda t: abs(t - 0.3) ** 0.5, w, 10),
    )
    row("db4 at 10^5 arbitrary points", f"{points:.3g} s; target 1 s", points <= 1)
    row("db3, one exact value at depth 1000", f"{exact * 1e3:.3g} ms")
    row("db4, 100 digits at depth 1000", f"{precise * 1e3:.3g} ms")
    row("db4, projection of a cusp at scale 10", f"{projection * 1e3:.3g} ms")
    compare(
        "db4, the whole grid at depth 16",
        lambda: wl.dyadic_values(w, 16),
        lambda: pywt.Wavelet("db4").wavefun(level=16),
        "PyWavelets' wavefun, which also gives ψ",
    )
