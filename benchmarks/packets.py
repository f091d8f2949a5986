"""Packet trees beside PyWavelets, and the Walsh transform beside the FFT."""

from functools import partial

import numpy as np
import pywt

import wavelab as wl
from benchmarks._timing import compare, peak_bytes, row


def peer_tree(x: np.ndarray, wavelet: str, level: int) -> object:
    return pywt.WaveletPacket(x, wavelet, "periodization", level).get_level(level)


def run() -> None:
    long = np.random.default_rng(0).normal(size=2**20)
    x = long[: 2**16]
    for wavelet, level, target in [("haar", 12, 20), ("db4", 12, None), ("db4", 4, None)]:
        ours, peer = partial(wl.packets, x, wavelet, level), partial(peer_tree, x, wavelet, level)
        compare(f"{wavelet} tree, 2^16 samples, {level} levels", ours, peer, "PyWavelets", target)

    ours, peer = partial(wl.packets, x, "haar", 12), partial(peer_tree, x, "haar", 12)
    compare(
        "the Haar tree and its best basis", lambda: ours().best_basis(), peer, "PyWavelets' tree"
    )
    mine, theirs = peak_bytes(ours), peak_bytes(peer)
    row("memory of the Haar tree", f"{mine / 2**20:.3g} MiB, {mine / theirs:.2g} of PyWavelets'")

    for order in ("paley", "sequency", "hadamard"):
        walsh, rfft = partial(wl.walsh, long, order), partial(np.fft.rfft, long)
        compare(f"Walsh transform, 2^20 samples, {order}", walsh, rfft, "rfft", 0.5)
