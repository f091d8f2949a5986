"""The continuous transform against PyWavelets and fCWT, and the cost of the interval's ends."""

import time
from contextlib import nullcontext
from functools import partial
from itertools import product

import numpy as np
import pywt

import wavelab as wl
from benchmarks._timing import best_times, compare, one_thread, peak_bytes, row
from wavelab._cores import threads
from wavelab.transforms.continuous._overview import overview


def run() -> None:
    x = np.random.default_rng(0).standard_normal(2**20)
    signal, scales = x[: 2**14], np.geomspace(2, 512, 128)
    for name in "mexh", "morl", "cmor1.5-1.0":
        compare(
            f"cwt, 2^14 samples, 128 scales, {name}",
            lambda name=name: wl.cwt(signal, scales, name),
            lambda name=name: pywt.cwt(signal, scales, name, method="fft"),
            "PyWavelets' FFT method",
            target=4,
        )
    compare(
        "cwt, 16381 samples (a prime), 128 scales, mexh",
        lambda: wl.cwt(signal[:16381], scales, "mexh"),
        lambda: pywt.cwt(signal[:16381], scales, "mexh", method="fft"),
        "PyWavelets' FFT method",
    )
    _against_fcwt(signal.astype(np.float32), scales)

    _overview(x)

    t = wl.cwt(signal, scales)
    forward, back, db3 = best_times(
        lambda: wl.cwt(signal, scales), t.inverse, lambda: wl.cwt(signal, scales, "db3")
    )
    row("icwt, morlet", f"{back * 1e3:.3g} ms, {back / forward:.2g} times the time of cwt")
    row("cwt with db3", f"{db3 * 1e3:.3g} ms, {db3 / forward:.2g} times the time with morlet")
    peak = peak_bytes(lambda: wl.cwt(signal, scales))
    row("cwt, peak memory", f"{peak / t.coefficients.nbytes:.3g} times its output")
    compare(
        "wavedec on the interval, 2^20 samples, sym4",
        lambda: wl.wavedec(x, "sym4", "interval", 6),
        lambda: pywt.wavedec(x, "sym4", "periodization", 6),
        "PyWavelets with periodization",
    )


def _overview(x: np.ndarray) -> None:
    """The workbench's scalogram of a whole record, beside the full transform of the same rows."""
    w, cycles = wl.continuous_wavelet("cmor1.5-1.0"), np.geomspace(2**-13, 0.5, 96)

    def in_parts(transform) -> float:
        """Twelve rows at a time, since all would take 1.6 GB."""
        start = time.perf_counter()
        for scales in np.split(w.frequency / cycles, 8):
            transform(scales)
        return time.perf_counter() - start

    (quick,) = best_times(lambda: overview(x, w, cycles, slice(0, len(x)), 360))
    full = in_parts(lambda scales: wl.cwt(x, scales, w))
    peer = in_parts(lambda scales: pywt.cwt(x, scales, w.name, method="fft"))
    text = f"{quick:.2f} s, {quick / full:.3f} of the time of cwt ({full:.1f} s); target 0.1"
    row("overview, 2^20 samples, 96 scales", text, quick <= 0.1 * full)
    row("the same", f"{peer / quick:.0f} times as fast as PyWavelets' FFT method ({peer:.1f} s)")


def _against_fcwt(signal: np.ndarray, scales: np.ndarray) -> None:
    """fCWT works in single precision with a Morlet wavelet, and lets the signal wrap round."""
    try:
        import fcwt
    except ImportError:
        row("cwt against fCWT", "not measured: needs pip install fcwt, and the FFTW library")
        return

    for mode, limit in product(("periodic", "symmetric"), (nullcontext, one_thread)):
        with limit():
            count = threads()
            compare(
                f"cwt, float32, morlet, {mode}, threads: {count}",
                partial(wl.cwt, signal, scales, mode=mode),
                partial(fcwt.cwt, signal, 1024, 2, 512, len(scales), nthreads=count, scaling="log"),
                "fCWT",
                target=1 if mode == "periodic" else None,
            )
