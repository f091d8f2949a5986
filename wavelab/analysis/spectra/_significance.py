"""Which coefficients of a continuous transform are too large for noise.

The test is that of C. Torrence and G. P. Compo, "A practical guide to wavelet analysis", Bulletin
of the American Meteorological Society 79(1), 1998: a row of Gaussian noise is Gaussian, so its
power, or a mean of its powers, is near a multiple of χ². They tabulate the degrees of freedom of
four wavelets. Here mean and variance come from the row's own filter G and the noise's spectrum S,

    E W(b + τ) conj W(b) = (1/2π) ∫ S(ω) |G(ω)|² exp(iωτ) dω,
    E W(b + τ) W(b)      = (1/2π) ∫ S(ω) G(ω) G(−ω) exp(iωτ) dω,

so any wavelet will do, and the test holds up to the Nyquist frequency.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array, choose, frozen, real_number, require_finite_result
from wavelab.analysis.spectra._red_noise import RedNoise, admit_level, fit
from wavelab.transforms.continuous._cwt import ContinuousTransform, require_one_signal
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet


@dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """What `significance` returns. Powers are |W|², and the vectors have an entry for each scale.

    Attributes
    ----------
    mask : ndarray
        True for each coefficient whose power exceeds `threshold`. Do not trust it in the cone.
    threshold : ndarray
        The power that noise stays under, as often as `level` says.
    background : ndarray
        The mean power of the noise.
    spectrum : ndarray
        The power averaged over the times outside the cone; NaN where there are none.
    spectrum_threshold : ndarray
        What that average stays under for noise, as often as `level` says.
    frequencies : ndarray
    level, alpha : float
        The confidence, and the noise's correlation from one sample to the next.

    Examples
    --------
    >>> test = wl.significance(wl.cwt(wl.data.sunspots()))
    >>> round(1 / test.frequencies[np.argmax(test.spectrum / test.spectrum_threshold)])
    11
    """

    mask: Array
    threshold: Array
    background: Array
    spectrum: Array
    spectrum_threshold: Array
    frequencies: Array
    level: float
    alpha: float

    def __repr__(self) -> str:
        return (
            f"Significance({self.mask.mean():.1%} of the coefficients pass level {self.level:g}, "
            f"against noise of lag-1 correlation {self.alpha:.2f})"
        )


def significance(
    t: ContinuousTransform, level: float = 0.95, noise: str | float = "red"
) -> Significance:
    """Test each coefficient of a continuous transform, and each row's mean power, against noise.

    Each place is tested on its own, so at level 0.95 a twentieth of pure noise passes, in patches.
    A trend or a strong cycle counts towards the noise's variance: take out what you already know.

    Parameters
    ----------
    t : ContinuousTransform
        Of one real signal.
    level : float
        The share of noise that is to stay under the thresholds.
    noise : {"red", "white"} or float
        Red noise has the signal's variance and its correlation between neighbours, and white
        noise its variance alone. A number is that correlation, if you know it.

    Examples
    --------
    >>> t = wl.cwt(np.random.default_rng(0).normal(size=20_000), scales=[3, 6, 12])
    >>> print(wl.significance(t).mask[~t.cone].mean().round(2))
    0.05
    """
    from scipy.special import chdtri

    if not isinstance(t, ContinuousTransform):
        raise TypeError(f"t is of type {type(t).__name__}. Give the result of wl.cwt.")
    require_one_signal(t, "significance")
    level, model = admit_level(level), fit(t._samples, "the signal", _admit_noise(noise))
    clear = ~t.cone
    counts, unit = clear.sum(axis=1), model._replace(sigma=1.0)
    rows = [_moments(t.wavelet, a, unit, count) for a, count in zip(t.scales, counts, strict=True)]
    mean, *degrees = np.transpose(rows)
    with np.errstate(over="ignore", invalid="ignore"):
        background, power = mean * np.square(model.sigma), np.abs(t.coefficients).astype(float) ** 2
        single, averaged = (background * chdtri(dof, 1 - level) / dof for dof in degrees)
        require_finite_result(single)
        spectrum = power.sum(axis=1, where=clear) / counts
    averaged[counts == 0] = np.nan
    arrays = power > single[:, None], single, background, spectrum, averaged, t.frequencies
    mask, single, background, spectrum, averaged, frequencies = map(frozen, arrays)
    return Significance(
        mask, single, background, spectrum, averaged, frequencies, level, model.alpha
    )


def _admit_noise(noise: Any) -> float | None:
    if isinstance(noise, str):
        return None if choose(noise, ["red", "white"], "noise") == "red" else 0.0
    if not -1 < (alpha := real_number(noise, "noise")) < 1:
        raise ValueError(f"noise is {alpha:g}. Give a correlation between −1 and 1, or 'red'.")
    return alpha


def _moments(w: ContinuousWavelet, a: float, noise: RedNoise, count: int) -> tuple[float, ...]:
    """A row's mean power, and the degrees of freedom of one power and of the mean of `count`."""
    # A wide wavelet has a narrow band, and its coefficients need be followed only every `step`.
    edge = min(np.pi, float(np.abs(w._band).max()) / a, 128 * np.pi * w.frequency / a)
    step = np.pi / edge
    size = 2 ** min(max(math.ceil(math.log2(64 * w._radius * a / step)), 10), 18)
    omega = 2 * edge * (np.fft.fftfreq(size) + 0.5 / size)
    gain = math.sqrt(a) * w._response(a * edge)(a * omega)
    passed = noise.density(omega) * gain / step
    covariances = np.abs(np.fft.ifft([passed * gain.conj(), passed * gain[::-1]]))
    if (mean := covariances[0, 0]) == 0:
        return 0.0, 2.0, 2.0
    correlation = np.sum((covariances / mean) ** 2, axis=0)  # of the powers, over mean²
    span = max(count / step, 1)
    shares = np.maximum(1 - np.abs(np.fft.fftfreq(size, 1 / size)) / span, 0) / span
    return mean, 2 / correlation[0], 2 / (shares @ correlation)
