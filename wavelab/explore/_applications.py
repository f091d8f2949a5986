"""Exploring the compression and the denoising of any signal or picture."""

from functools import lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit
from wavelab.analysis.shrinkage._compress import Terms, psnr
from wavelab.analysis.shrinkage._denoise import denoise
from wavelab.analysis.shrinkage._noise import noise_level
from wavelab.analysis.shrinkage._thresholds import RULES, THRESHOLD_MODES
from wavelab.data._signal import Signal, literal
from wavelab.explore._menus import Window, menu, overlay, source_of, span
from wavelab.explore.engine._explorer import Explorer
from wavelab.plot._signals import image, signal
from wavelab.plot._style import APPROXIMATION, DETAIL
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

_MENU = ("haar", "db2", "sym4", "sym8", "bior4.4")
_PERCENTS = [0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100]


def compression(
    x: Any, wavelet: str | Wavelet = "bior4.4", *, fs: float | None = None, alt: str | None = None
) -> Explorer:
    """A signal or picture from its largest terms, and what is lost, under a slider for the share.

    Beyond 131,072 samples or 512 pixels a side, sliders choose the part that is compressed.

    Examples
    --------
    >>> wl.explore.compression(wl.data.ecg()[:2048])
    Explorer(percent, wavelet)
    """
    source, (name, wavelets) = source_of(x, fs, pictures=True), menu(wavelet, _MENU)
    window, reach = Window(source, 2**17, 512, 512), span(source) / 3

    @lru_cache(maxsize=1)
    def analysed(wavelet: str, **corner: int) -> tuple[Signal, Terms]:
        part = window(source, corner)
        return part, Terms(_light(part), wavelets[wavelet])

    def draw(ax: Any, percent: float = 2, wavelet: str = name, **corner: int) -> None:
        part, terms = analysed(wavelet, **corner)
        result = terms.share(percent / 100)
        exact = result.error < 100 * np.finfo(result.sizes.dtype).eps
        quality = "exact" if exact else f"PSNR {result.psnr:.1f} dB"
        title = f"{result.terms:,} term{'s' * (result.terms > 1)}: {quality}"
        _compare(ax, part, result.approximation, title, "What is lost", reach)

    return Explorer(
        draw,
        percent=_PERCENTS,
        wavelet=list(wavelets),
        labels={"percent": "share kept (%)"},
        alt=alt or f"The {source.name} from the largest 2% of its {name} terms, and what is lost.",
        **window.frame(4.2, (2, 1)),
    )


def denoising(
    x: Any,
    wavelet: str | Wavelet = "sym4",
    *,
    clean: Any = None,
    fs: float | None = None,
    alt: str | None = None,
) -> Explorer:
    """A denoised signal or picture, and what was removed, under the options of `wavelab.denoise`.

    The slider scales the estimated noise level. With the `clean` original at hand, the title
    gives the gain in decibels. Beyond 8192 samples, or 192 pixels a side (112 in colour), sliders
    choose a part.

    Examples
    --------
    >>> wl.explore.denoising(wl.data.nile())
    Explorer(factor, rule, mode, wavelet, invariant)
    """
    source, (name, wavelets) = source_of(x, fs, pictures=True), menu(wavelet, _MENU)
    if max(source.shape) < 2:
        raise ValueError("x has 1 sample, and so no details to denoise. Give at least 2.")
    window, sigma = Window(source, 8192, 192, 112), noise_level(source)
    truth = None if clean is None else Signal(admit(clean, name="clean", real=True))
    if truth is not None and truth.shape != source.shape:
        raise ValueError(f"x has shape {source.shape}, and clean {truth.shape}. Match them.")
    reach = 6 * sigma or span(source)

    def draw(
        ax: Any,
        factor: float = 1,
        rule: str = "sure",
        mode: str = "garrote",
        wavelet: str = name,
        invariant: bool = True,
        **corner: int,
    ) -> None:
        part, w = window(source, corner), find_wavelet(wavelets[wavelet])
        noisy, shifts = _light(part), invariant and w.compact
        result = denoise(noisy, w, rule=rule, mode=mode, sigma=factor * sigma, invariant=shifts)
        title = f"Denoised for σ = {factor * sigma:.3g}"
        if truth is not None:
            before, after = (psnr(window(truth, corner), each) for each in (noisy, result))
            gain = f"{after - before if after != before else 0:.1f}".replace("inf", "∞")
            title += f": gain {gain.replace('-', '−')} dB"
        _compare(ax, part, result, title, "What was removed", reach)

    return Explorer(
        draw,
        factor=(0.0, 3.0, 0.1),
        rule=list(RULES),
        mode=list(THRESHOLD_MODES),
        wavelet=list(wavelets),
        invariant=True,
        labels={"factor": "σ / its estimate", "invariant": "average over shifts"},
        alt=alt or f"The {source.name} after denoising with {name}, and what was removed.",
        **window.frame(4.2, (2, 1)),
    )


def _light(part: Signal) -> Array:
    """An ordinary picture in single precision, which is quicker and looks the same."""
    ordinary = part.ndim > 1 and 0.1 < np.abs(part.values).max() < min(100 * span(part), 1e6)
    return part.values.astype(np.float32) if ordinary else part.values


def _compare(ax: Any, part: Signal, result: Array, title: str, rest: str, reach: float) -> None:
    """Draw a result, and its difference from the original on a scale of ±`reach`."""
    overlay(ax[0], part, result, APPROXIMATION, title)
    difference = part.values - result
    if part.ndim == 1:
        signal(part.with_values(difference), ax=ax[1], color=DETAIL, lw=0.8)
        ax[0].set_xlabel("")
        ax[1].set(ylabel=literal(part.unit) or "difference", ylim=(-reach, reach))
    else:
        reach /= 2  # a colour may saturate, where a curve must not leave its panel
        grey = difference if part.ndim == 2 else difference[..., :3] @ np.full(3, 1 / 3)
        image(grey, signed=True, ax=ax[1], vmax=reach, interpolation="nearest")
        rest += f" (blue −{reach:.3g}, red +{reach:.3g})"
    ax[1].set_title(rest)
