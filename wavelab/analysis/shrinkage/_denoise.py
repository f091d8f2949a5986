"""Denoising by wavelet shrinkage (Donoho and Johnstone, 1994), as noted by Jawerth and Sweldens.

An orthogonal transform spreads noise evenly over the coefficients of each level, while it gathers a
piecewise smooth signal in a few large ones. So transform, shrink the details, and invert.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit, choose, positive, switch, warn
from wavelab.analysis.shrinkage._channels import Channels, band_norms
from wavelab.analysis.shrinkage._noise import sigma_table
from wavelab.analysis.shrinkage._shifts import USUAL_LEVEL, over_all_shifts
from wavelab.analysis.shrinkage._thresholds import RULES, THRESHOLD_MODES, rule_threshold, shrunk
from wavelab.transforms.pyramid._arguments import admit_level
from wavelab.transforms.pyramid._wavedec import wavedecn
from wavelab.wavelets._catalogue import wavelet as find_wavelet
from wavelab.wavelets._wavelet import Wavelet

_ENOUGH = 2**15  # coefficients to judge a threshold by


def denoise(
    x: Any,
    wavelet: str | Wavelet = "sym4",
    *,
    level: int | None = None,
    rule: str | float = "sure",
    mode: str = "garrote",
    sigma: Any = None,
    invariant: bool = True,
    axes: Any = None,
) -> Array:
    """Remove noise from a signal, the columns of a table, or a grey or colour picture.

    Parameters
    ----------
    x : array_like or Signal
        Samples, a DataFrame, (rows, columns), or (rows, columns, 3 or 4). Colour is treated as
        brightness and two differences. The result has the same shape and scale, and is not clipped.
    wavelet : str or Wavelet
    level : int, optional
        By default up to 7 for a signal and 4 for a picture. The approximation is left as it is.
    rule : {"sure", "universal", "bayes"} or float
        How each band gets its threshold (see `choose_threshold`), or the threshold in units of σ.
    mode : {"garrote", "hard", "soft"}
        How a coefficient is shrunk, as in `threshold`.
    sigma : float, sequence of float or "levels", optional
        The deviation of the noise. By default the noise is taken to be white, with each channel's
        `noise_level`, and a warning says if there is none or if it is plainly not white. "levels"
        estimates a σ for each level, which coloured noise and JPEG noise need. A sequence gives
        them, finest first, and its length is then the default `level`. Give a number when the
        signal itself fills the highest octave.
    invariant : bool
        Whether to average over all shifts, which is slower and leaves fewer ripples.
    axes : int or pair of int, optional
        The axes to transform, if `x` is a batch of signals or pictures.

    Examples
    --------
    >>> clean, noise = 10 * wl.data.doppler(), np.random.default_rng(0).normal(size=2048)
    >>> print(np.std(wl.denoise(clean + noise) - clean).round(1))
    0.2
    >>> rumble = np.convolve(noise, [0.5, 0.5, 0.5, 0.5], "same")
    >>> print(np.std(wl.denoise(clean + rumble, sigma="levels") - clean).round(1))
    0.4
    """
    channels, w = Channels(x, axes), find_wavelet(wavelet)
    rule, sigma = _admit_rule(rule), _admit_sigma(sigma)
    mode = choose(mode, THRESHOLD_MODES, "threshold mode")
    if switch(invariant, "invariant") and not w.compact:
        raise ValueError(f"the filters of {w.name} are infinitely long. Give invariant=False.")
    if min(channels.shape) == 1:
        warn(f"denoise changed nothing: x has shape {channels.values.shape}, and so no details.")
        return channels.values.copy()
    level = _admit_level(level, sigma, channels.shape, w)

    cleaned, table = [], sigma_table(channels, sigma, w, level)
    for channel, sigmas in zip(channels.real, table, strict=True):
        # The noise in each band of details, from the coarsest to the finest.
        noise = np.repeat(sigmas[::-1], 2**channel.ndim - 1)
        noise *= band_norms(w, level, channel.ndim, dual=True)[1:]
        shrink = partial(_shrink, noise=noise, rule=rule, mode=mode, n=channel.size)
        if not noise.any():
            cleaned.append(channel)
        elif invariant:  # the three steps below, with the stationary transform
            cleaned.append(over_all_shifts(channel, w, level, shrink))
        else:  # transform, shrink the details, invert
            c = wavedecn(channel, w, level=level, axes=range(channel.ndim))
            details = [shrink(d, band) for band, d in enumerate(c.arrays[1:])]
            cleaned.append(replace(c, arrays=(c.approximation, *details)).inverse())
    return channels.restore_real(np.stack(cleaned))


def _shrink(
    d: Array, band: int, inner: Any = (), *, noise: Array, rule: str | float, mode: str, n: int
) -> Array:
    """The details of one band, shrunk by the threshold that suits their `inner` part."""
    if not isinstance(rule, str):
        return shrunk(d, rule * noise[band], mode)
    seen = d[inner]
    if rule == "sure":
        step = max(int((seen.size / _ENOUGH) ** (1 / seen.ndim)), 1)
        seen = seen[(slice(None, None, step),) * seen.ndim]
    elif rule == "bayes" and 0 < np.mean(live := np.abs(seen) > 1e-9 * noise[band]) < 0.9:
        seen = seen[live]  # or a blank background would pass for an absence of signal
    return shrunk(d, rule_threshold(seen, noise[band], rule, mode, n), mode)


def _admit_rule(rule: Any) -> str | float:
    if isinstance(rule, str):
        return choose(rule, RULES, "rule")
    return positive(rule, "rule", zero=True)


def _admit_sigma(sigma: Any) -> Any:
    """None, "levels", a float, or an array with one for each level."""
    if isinstance(sigma, str):
        if sigma.strip().lower() != "levels":
            raise ValueError(f"sigma is {sigma!r}. Give a number, one for each level, or 'levels'.")
        return "levels"
    if sigma is None or np.ndim(sigma) == 0:
        return None if sigma is None else positive(sigma, "sigma", zero=True)
    sigmas = admit(sigma, name="sigma", ndim=1, real=True).astype(float)
    positive(sigmas.min(), "sigma", zero=True)
    return sigmas


def _admit_level(level: int | None, sigma: Any, shape: tuple[int, ...], w: Wavelet) -> int:
    n, deepest = min(shape), (min(shape) - 1).bit_length()
    if isinstance(sigma, np.ndarray):
        if len(sigma) > deepest or level not in (None, len(sigma)):
            wanted = f"at most {deepest} levels" if len(sigma) > deepest else f"level={level!r}"
            raise ValueError(
                f"sigma has {len(sigma)} values, for {wanted}. Give one a level, finest first."
            )
        return len(sigma)
    if level is None:
        level = min(max(n.bit_length() - 3, 1), USUAL_LEVEL[len(shape)])
    return admit_level(level, n, w, "periodization")
