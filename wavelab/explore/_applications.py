"""Exploring the compression and the denoising of any signal or picture."""

from typing import Any

import numpy as np

from wavelab._inputs import Array, admit
from wavelab.analysis._channels import as_channels
from wavelab.analysis._compress import compress, psnr
from wavelab.analysis._denoise import denoise, noise_level
from wavelab.analysis._thresholds import RULES, THRESHOLD_MODES
from wavelab.data._signal import Signal
from wavelab.explore._explorer import Explorer
from wavelab.plot._signals import image, signal
from wavelab.plot._style import APPROXIMATION, DETAIL, FAINT
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

__all__ = ["compression", "denoising"]

_PERCENTS = [0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100]


def compression(x: Any, wavelet: str | Wavelet = "bior4.4") -> Explorer:
    """A signal or picture from its largest terms, and what is lost, under a slider for the share.

    Beyond 262,144 samples or 512 pixels a side, sliders choose the part that is compressed.

    Examples
    --------
    >>> wl.explore.compression(wl.data.ecg()[:2048])
    Explorer(percent, wavelet)
    """
    source, name, wavelets = _source(x), *_menu(wavelet)
    side = 2**18 if source.ndim == 1 else 512

    def draw(ax: Any, percent: float = 2, wavelet: str = name, **corner: int) -> None:
        part = _window(source, side, corner)
        result = compress(part, wavelets[wavelet], keep=percent / 100)
        quality = "exact" if result.error < 1e-6 else f"PSNR {result.psnr:.1f} dB"
        title = f"{result.terms:,} terms: {quality}"
        _compare(ax, part, result.approximation, title, "What is lost", _span(source) / 3)

    return Explorer(
        draw,
        percent=_PERCENTS,
        wavelet=list(wavelets),
        labels={"percent": "share kept (%)"},
        alt=f"The {source.name} from the largest 2% of its {name} terms, and what is lost.",
        **_frame(source, side),
    )


def denoising(x: Any, wavelet: str | Wavelet = "sym4", *, clean: Any = None) -> Explorer:
    """A denoised signal or picture, and what was removed, under the options of `wavelab.denoise`.

    The slider scales the estimated noise level. With the `clean` original at hand, the title
    gives the gain in decibels. Beyond 8192 samples, or 256 pixels a side (160 in colour), sliders
    choose a part.

    Examples
    --------
    >>> wl.explore.denoising(wl.data.nile())
    Explorer(factor, rule, mode, wavelet, invariant)
    """
    source, name, wavelets = _source(x), *_menu(wavelet)
    side, sigma = (8192, 256, 160)[source.ndim - 1], noise_level(source)
    truth = None if clean is None else Signal(admit(clean, name="clean", real=True))
    if truth is not None and truth.shape != source.shape:
        raise ValueError(f"x has shape {source.shape}, and clean {truth.shape}. Match them.")

    def draw(
        ax: Any,
        factor: float = 1,
        rule: str = "sure",
        mode: str = "garrote",
        wavelet: str = name,
        invariant: bool = True,
        **corner: int,
    ) -> None:
        part, w = _window(source, side, corner), wavelets[wavelet]
        shifts = invariant and w.compact
        result = denoise(part, w, rule=rule, mode=mode, sigma=factor * sigma, invariant=shifts)
        title = f"Denoised for σ = {factor * sigma:.3g}"
        if truth is not None:
            wanted = _window(truth, side, corner)
            title += f": gain {psnr(wanted, result) - psnr(wanted, part):.1f} dB"
        _compare(ax, part, result, title, "What was removed", 6 * sigma or _span(source))

    return Explorer(
        draw,
        factor=(0.0, 3.0, 0.1),
        rule=list(RULES),
        mode=list(THRESHOLD_MODES),
        wavelet=list(wavelets),
        invariant=True,
        labels={"factor": "σ / its estimate", "invariant": "average over shifts"},
        alt=f"The {source.name} after denoising with {name}, and what was removed.",
        **_frame(source, side),
    )


def _source(x: Any) -> Signal:
    values = admit(x, ndim=(1, 2, 3), real=True)
    try:
        as_channels(values, None)
    except ValueError:
        raise ValueError(
            f"shape {values.shape} is not one signal or picture. Pick one, such as x[..., 0]."
        ) from None
    if values.ndim == 3 and values.shape[2] < 3:
        raise ValueError(f"shape {values.shape} is neither grey nor colour. Pick x[..., 0].")
    return (
        x if isinstance(x, Signal) else Signal(x, name="picture" if values.ndim > 1 else "signal")
    )


def _menu(wavelet: str | Wavelet) -> tuple[str, dict[str, Wavelet]]:
    given = find_wavelet(wavelet)
    usual = {name: find_wavelet(name) for name in ("haar", "db2", "sym4", "sym8", "bior4.4")}
    return given.name, usual | {given.name: given}


def _corner_names(source: Signal) -> tuple[str, ...]:
    return ("first_sample",) if source.ndim == 1 else ("first_row", "first_column")


def _frame(source: Signal, side: int) -> dict[str, Any]:
    """The panels, and a slider for each axis that is longer than the window."""
    lengths = zip(_corner_names(source), source.shape, strict=False)
    sliders = {name: (0, n - side) for name, n in lengths if n > side}
    if source.ndim == 1:
        options = {"sharex": True, "height_ratios": [2, 1]}
        return {"panels": 2, "size": (8, 4.2), "panel_options": options, **sliders}
    rows, columns = (min(n, side) for n in source.shape[:2])
    return {"panels": (1, 2), "size": (8, 0.7 + 3.7 * min(rows / columns, 1)), **sliders}


def _window(source: Signal, side: int, corner: dict[str, int]) -> Signal:
    starts = [corner.get(name, 0) for name in _corner_names(source)]
    return source[tuple(slice(start, start + side) for start in starts)]


def _span(source: Signal) -> float:
    return float(np.ptp(source.values)) or 1


def _compare(ax: Any, part: Signal, result: Array, title: str, rest: str, reach: float) -> None:
    """Draw a result, and its difference from the original on a scale of ±`reach`."""
    difference, low, high = part.values - result, part.values.min(), part.values.max()
    if part.ndim == 1:
        signal(part, ax=ax[0], color=FAINT)
        signal(part.with_values(result), ax=ax[0], color=APPROXIMATION)
        signal(part.with_values(difference), ax=ax[1], color=DETAIL, lw=0.8)
        margin = _span(part) / 10
        ax[0].set(xlabel="", ylim=(low - margin, high + margin))
        ax[1].set(ylabel=part.unit.replace("$", r"\$") or "difference", ylim=(-reach, reach))
    else:
        reach /= 2  # a colour may saturate, where a curve must not leave its panel
        image(result.clip(low, high), ax=ax[0], vmin=low, vmax=high, interpolation="nearest")
        grey = difference if part.ndim == 2 else difference[..., :3].mean(axis=2)
        image(grey, signed=True, ax=ax[1], vmax=reach, interpolation="nearest")
        rest += f" (blue −{reach:.3g}, red +{reach:.3g})"
    ax[0].set_title(title)
    ax[1].set_title(rest)
