"""Compression and denoising beside their peers, compressed operators, and Burgers' equation."""

import io
from functools import partial

import numpy as np
from PIL import Image
from scipy.signal import lfilter
from scipy.sparse.linalg import aslinearoperator, svds
from skimage.restoration import cycle_spin, denoise_wavelet

import wavelab as wl
from benchmarks._timing import best_times, compare, one_thread, peak_bytes, row


def run() -> None:
    compression()
    denoising()
    coloured_noise()
    operators()
    burgers()


def compression() -> None:
    camera = wl.data.camera()
    quality = wl.compress(camera, keep=0.05).psnr
    row("compress, camera, 5% kept", f"{quality:.2f} dB; target 31.3", quality >= 31.3)
    row("compress, cat in colour, 5% kept", f"{wl.compress(wl.data.cat()).psnr:.2f} dB")


def denoising() -> None:
    rng = np.random.default_rng(0)
    peer = partial(denoise_wavelet, wavelet="sym8")

    def others(x: np.ndarray, **options: int) -> np.ndarray:
        if x.ndim == 3:
            return 255 * peer(x / 255, channel_axis=-1, convert2ycbcr=True, **options)
        return peer(x, **options)

    signals = [wl.data.blocks(), wl.data.bumps(), wl.data.heavisine(), wl.data.doppler()]
    cases = [(s.name, 7 * s / np.std(s), 1, 20, 2) for s in signals]
    cases += [
        ("ECG", wl.data.ecg().values, 0.1, 1, None),
        ("camera", wl.data.camera().values, 20, 2, 0.7),
        ("cat in colour", wl.data.cat().values, 20, 1, None),
    ]
    for name, clean, sigma, draws, target in cases:
        noisy = clean + sigma * rng.normal(size=(draws, *clean.shape))
        # By default scikit-image takes few levels, so it is also shown with as many as we take.
        deeper = partial(others, wavelet_levels=7 if clean.ndim == 1 else 4)
        ours, theirs, deep = np.array(
            [[wl.psnr(clean, f(x)) for x in noisy] for f in (wl.denoise, others, deeper)]
        )
        lead = ours - theirs
        text = f"{ours.mean():.2f} dB, {lead.mean():+.2f} on scikit-image"
        text += f" ({np.mean(ours - deep):+.2f} at equal depth)"
        if target:
            text += f"; least of {draws} draws {lead.min():+.2f}, target {target:+g}"
        row(f"denoise, {name}, noise {sigma:g}", text, target and lead.min() >= target)

    x = wl.data.camera() + 20 * rng.normal(size=(512, 512))
    compare("denoise, camera", partial(wl.denoise, x), partial(peer, x), "scikit-image")
    spun, label = partial(cycle_spin, x, peer, 3, workers=1), "cycle_spin of 16 shifts"
    lead = wl.psnr(wl.data.camera(), wl.denoise(x)) - wl.psnr(wl.data.camera(), spun())
    compare(f"the same, with a lead of {lead:.1f} dB", partial(wl.denoise, x), spun, label, 2.5)
    with one_thread():
        compare("the same on one thread", partial(wl.denoise, x), spun, label)
    once = partial(wl.denoise, x, "sym8", rule="bayes", mode="soft", invariant=False)
    compare("denoise, camera, by scikit-image's method", once, partial(peer, x), "scikit-image")
    large = np.tile(x, (4, 4))
    peak = peak_bytes(partial(wl.denoise, large)) / large.nbytes
    row("denoise, 2048 x 2048, peak memory", f"{peak:.1f} times the input; target 5", peak <= 5)


def coloured_noise() -> None:
    rng, file = np.random.default_rng(0), io.BytesIO()
    doppler, camera = wl.data.doppler().values, wl.data.camera().values
    doppler = 7 * doppler / doppler.std()
    red = doppler + lfilter([0.6], [1, -0.8], rng.normal(size=len(doppler)))
    white = camera + 15 * rng.normal(size=camera.shape)
    Image.fromarray(white.clip(0, 255).astype("u1")).save(file, "JPEG", quality=60)
    for label, clean, noisy in [
        ("Doppler, AR(1) noise with a lag of 0.8", doppler, red),
        ("camera, noise 15, JPEG of quality 60", camera, np.asarray(Image.open(file), float)),
        ("camera, white noise 15", camera, white),
    ]:
        one, each = (
            wl.psnr(clean, wl.denoise(noisy, sigma=sigma)) - wl.psnr(clean, noisy)
            for sigma in (wl.noise_level(noisy), "levels")
        )
        row(f"gain, {label}", f"{one:.1f} dB with one σ, {each:.1f} dB with one for each level")


def operators() -> None:
    rng, counts = np.random.default_rng(0), []
    for n in 256, 512, 1024, 2048, 4096:
        gaps = np.subtract.outer(np.arange(n), np.arange(n))
        dense = np.divide(1 / np.pi, gaps, out=np.zeros((n, n)), where=gaps != 0)
        fast, x = wl.compress_operator(dense, error=1e-6), rng.normal(size=n)
        counts.append(fast.entries_per_row)
        ours, theirs = best_times(partial(fast.__matmul__, x), partial(dense.dot, x), seconds=0.3)
        error = np.linalg.norm(fast @ x - dense @ x) / np.linalg.norm(dense @ x)
        row(
            f"Hilbert operator to 1e-6, n = {n}",
            f"{counts[-1]:.1f} entries a row, error {fast.error:.2e} ({error:.1e} on noise), "
            f"{theirs / ours:.2g} times as fast as the dense product",
            fast.error <= 1e-6,
        )
        if n == 1024:
            miss = aslinearoperator(dense) - fast.operator
            worst = svds(miss, 1, tol=1e-2, v0=x, return_singular_vectors=False)[0]
            row("  its error on the worst unit vector", f"{worst:.1e}")
    growth = counts[-1] / counts[0]
    row("entries a row, n = 4096 over n = 256", f"{growth:.2f}")


def burgers() -> None:
    start = np.sin(2 * np.pi * np.arange(1024) / 1024)
    solve = partial(wl.burgers, start, viscosity=0.002, duration=0.25, steps=10)
    compare("burgers, 1024 points, 10 steps", solve, partial(solve, tolerance=0), "all wavelets")
