"""The fast and stationary transforms against PyWavelets, and against ndwt if it is installed.

The targets are for two cores and the AVX2 kernel of OpenBLAS: set OPENBLAS_CORETYPE=Haswell.
"""

import time
from functools import partial
from itertools import zip_longest

import numpy as np
import pywt

import wavelab as wl
from benchmarks._timing import best_times, one_thread, peak_bytes, row
from wavelab.wavelets._catalogue import _factories

try:
    import ndwt
except ImportError:
    ndwt = None


def race(label, ours, peers, *targets):
    """A row for each peer: our speed over its own, on all cores and on one thread."""
    mine, *others = best_times(ours, *peers.values(), seconds=0.8)
    with one_thread():
        alone, *again = best_times(ours, *peers.values(), seconds=0.8)
    for name, theirs, then, target in zip_longest(peers, others, again, targets[: len(peers)]):
        text = (
            f"{mine * 1e3:.3g} ms, {theirs / mine:.2f} × {name}; on one thread {then / alone:.2f}"
        )
        row(label, text + f"; target {target}" * bool(target), target and theirs / mine >= target)


def both_ways(label, x, N, level, targets):
    """Race dbN forward and back. In two dimensions ndwt's layout differs, but not its work."""
    name, suffix = "haar" if N == 1 else f"db{N}", "2" * (x.ndim - 1)
    ours, theirs = (
        partial(getattr(m, f"wavedec{suffix}"), x, name, level=level) for m in (wl, pywt)
    )
    forward = {"PyWavelets": theirs}
    back = {"PyWavelets": partial(getattr(pywt, f"waverec{suffix}"), theirs(), name)}
    if ndwt:
        w = getattr(ndwt.Wavelet, f"Daubechies{N}")
        forward["ndwt"] = partial(ndwt.dwt, w, x, level=level)
        back["ndwt"] = partial(ndwt.idwt, w, forward["ndwt"](), x.shape, level=level)
    race(f"wavedec{suffix}, {label}, {name}, {level} levels", ours, forward, *targets[::2])
    race(f"waverec{suffix} of the same", ours().inverse, back, targets[1])


def run() -> None:
    rng = np.random.default_rng(0)
    x, image = rng.normal(size=2**20), rng.normal(size=(2048, 2048))
    both_ways("2^20 samples", x, 1, 6, (2, 1.3))
    both_ways("2^20 samples", x, 4, 6, (1.8, 1.3))
    both_ways("2^20 samples", x, 10, 6, (4, 2.3))
    both_ways("1024 samples", x[:1024], 4, 5, (1, 0.8))
    both_ways("2048 × 2048", image, 4, 4, (4, None, 1))
    for label, name, data, level in [
        ("2^16 samples", "swt", x[: 2**16], 6),
        ("512 × 512", "swt2", image[:512, :512].copy(), 3),
    ]:
        ours, theirs = (partial(getattr(m, name), data, "db4", level) for m in (wl, pywt))
        race(f"{name}, {label}, db4, {level} levels", ours, {"PyWavelets": theirs}, 1.3)

    for n in 10**4, 10**5, 10**6:
        signals = rng.normal(size=n), rng.normal(size=10 * n)
        works = [partial(m.wavedec, s, "db4", level=6) for m in (wl, pywt) for s in signals]
        times = [best_times(work, seconds=0.3)[0] for work in works]
        ours, theirs = times[1] / times[0], times[3] / times[2]
        text = f"{ours:.1f} times as long (PyWavelets {theirs:.1f}); target about 12"
        row(f"wavedec, db4, {n:,} samples to ten times that", text, round(ours) <= 12)

    for label, data, transform in ("2^20 samples", x, wl.wavedec), ("2048²", image, wl.wavedec2):
        work = partial(transform, data, "db4", level=4)
        peaks = [peak_bytes(step) / data.nbytes for step in (work, work().inverse)]
        text = "{:.2f} forward and {:.2f} back, times the input; target under 3".format(*peaks)
        row(f"peak memory with the result, {label}", text, max(peaks) < 3)

    seconds = {}
    for name in "db38", "sym20", "coif5":
        start = time.perf_counter()
        _factories()[name]()
        seconds[name] = time.perf_counter() - start
    text = ", ".join(f"{name} {t * 1e3:.0f} ms" for name, t in seconds.items())
    row("building a wavelet, uncached", text, max(seconds.values()) < 1)
