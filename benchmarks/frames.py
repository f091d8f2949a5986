"""The generalized Haar transform against convolution, and the time for bounds and periods."""

import numpy as np
from scipy.signal import oaconvolve

import wavelab as wl
from benchmarks._timing import best_times, compare, row


def run() -> None:
    rng = np.random.default_rng(0)
    x, frame = rng.normal(size=2**16), wl.HaarFrame([1, -1], s=3)

    def convolved(convolve):
        out, wrapped = np.empty((256, len(x))), np.r_[x, x[:511]]
        for m in range(1, 257):
            kernel = m**-1.5 * np.repeat(frame.psi, m)[::-1]
            out[m - 1] = convolve(wrapped[: len(x) + 2 * m - 1], kernel, "valid")
        return out

    def ours():
        return frame.analyze(x, 256).coefficients

    assert np.allclose(ours(), convolved(oaconvolve))
    label = "Haar transform, 2^16 samples, 256 scales"
    compare(label, ours, lambda: convolved(np.convolve), "direct convolution", 10)
    compare(label, ours, lambda: convolved(oaconvolve), "FFT convolution (overlap-add)")
    fine, coarse = best_times(
        lambda: frame.analyze(x, range(1, 33)), lambda: frame.analyze(x, range(1001, 1033))
    )
    row("scales 1001 to 1032 against 1 to 32", f"{coarse / fine:.3g} times the time")

    (line,) = best_times(lambda: wl.HaarFrame([1, -4, 6, -4, 1], s=3).bounds)
    row("frame bounds, 5 values", f"{line * 1e3:.3g} ms; target 20 ms", line < 0.02)
    (plane,) = best_times(lambda: wl.HaarFrame([[-3, 1], [1, 1]], s=5).bounds)
    row("frame bounds, 2 × 2 values", f"{plane * 1e3:.3g} ms")
    for n in (4096, 100_000):
        noisy = np.resize(rng.normal(size=137), n) + rng.normal(size=n)
        (search,) = best_times(lambda noisy=noisy: wl.find_period(noisy))
        row(f"find_period, {n} samples", f"{search * 1e3:.3g} ms")
