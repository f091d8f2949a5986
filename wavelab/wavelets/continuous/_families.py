"""The named wavelets of the continuous transform, each with its spectrum in closed form.

Two families come from the Gaussian, exp(−x²) ↦ √π exp(−ω²/4). A derivative multiplies the
spectrum by iω, and a carrier exp(icx) moves it to c. The Morse wavelets are defined by their
spectrum, and a discrete wavelet brings its own.
"""

import math
import re
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from wavelab._inputs import Array, choose
from wavelab.wavelets._catalogue import refuse_near_miss, wavelet_names
from wavelab.wavelets._catalogue import wavelet as named
from wavelab.wavelets._wavelet import Wavelet
from wavelab.wavelets.continuous._wavelet import ContinuousWavelet, Function
from wavelab.wavelets.properties._moments import psi_hat

_EXAMPLES = ["morlet", "morse", "mexh", "morl", "gaus1", "gaus2", "gaus8", "cmor1.5-1.0"]


class _Refinable(ContinuousWavelet):
    """The ψ of a multiresolution analysis."""

    def __init__(self, w: Wavelet) -> None:
        super().__init__(w.psi, lambda omega: psi_hat(w, omega), name=w.name)
        self._taps = len(w.rec_lo) if w.compact else 0

    @cached_property
    def _density(self) -> tuple[Array, Array]:
        try:
            self.psi(0.3)
        except ValueError:
            # Too rough for point values, ψ still has a Fourier series on its support.
            x, k = np.arange(2**12 + 1) * (self._taps - 1) / 2**12, np.arange(2**11)
            series = np.fft.irfft(self._spectrum(2 * np.pi * k / x[-1]), 2**12)
            # A zero far away tells those who measure the tail that there is none.
            return np.r_[-x[1], x, 8 * x[-1]], np.r_[0, series, series[0], 0] ** 2
        return super()._density

    def _response(self, highest: float) -> Function:
        exact = super()._response(highest)
        if not self._taps:
            return exact
        from scipy.interpolate import make_interp_spline

        # The infinite product is slow, and ψ̂ is smooth: tabulate it once for all the scales.
        step = 0.25 / self._reach
        end = min(highest + 64 * step, step * 2**20)
        omega = step * np.arange(-8, end / step + 8)
        spline = make_interp_spline(omega, exact(omega), k=5)

        def response(omega: Array) -> Array:
            values = spline(np.abs(omega))
            values = np.where(omega < 0, values.conj(), values)
            if (beyond := np.abs(omega) > end + step).any():
                values[beyond] = exact(omega[beyond])
            return values

        return response


def _gaussian(name: str, order: int, width: float = 1.0) -> ContinuousWavelet:
    """A derivative of exp(−(x / width)²), of norm 1."""
    size = (math.prod(range(1, 2 * order, 2)) * math.sqrt(np.pi / 2) * width) ** -0.5
    hermite = np.polynomial.Hermite.basis(order) * size * (-1) ** ((order + 1) // 2)
    gain = size * width * math.sqrt(np.pi) * (1j if order % 2 else 1)
    return ContinuousWavelet(
        lambda x: hermite(x / width) * np.exp(-((x / width) ** 2)),
        lambda omega: gain * (width * omega) ** order * np.exp(-((width * omega) ** 2) / 4),
        name=name,
    )


def _morlet(carrier: float, spread: float, height: float) -> tuple[Function, Function]:
    """A wave under the bell exp(−x² / spread), less the small constant that cancels its mean."""
    mean = math.exp(-spread * carrier**2 / 4)

    def psi(x: Array) -> Array:
        return height * (np.exp(1j * carrier * x) - mean) * np.exp(-(x**2) / spread)

    def spectrum(omega: Array) -> Array:
        bell = np.exp(-spread / 4 * (omega - carrier) ** 2) - mean * np.exp(-spread / 4 * omega**2)
        return height * math.sqrt(np.pi * spread) * bell

    return psi, spectrum


def _morse(name: str, gamma: float, beta: float) -> ContinuousWavelet:
    """ψ̂(ω) = K ω^β exp(−ω^γ) for ω > 0, and 0 otherwise, of norm 1."""
    order = (2 * beta + 1) / gamma
    log_k = (math.log(2 * np.pi * gamma) + order * math.log(2) - math.lgamma(order)) / 2

    def spectrum(omega: Array) -> Array:
        positive = np.clip(omega, 1e-300, 1e10)
        return np.exp(log_k + beta * np.log(positive) - positive**gamma) * (omega > 0)

    # ψ has no closed form. On a ray a little above the real axis, exp(iω|x|) dies away in place of
    # swinging, and even steps in log ω then give the integral to rounding at every x.
    angle = min(np.pi / 4, 1.5 * math.sqrt(gamma / beta)) / gamma
    step, peak = angle / 8, math.log(beta / gamma) / gamma
    logs = np.arange(peak - 45 / (beta + 1) - 1, peak + 5 / gamma, step) + 1j * angle
    weights = np.exp(log_k + (beta + 1) * logs - np.exp(gamma * logs)) * step / (2 * np.pi)
    kept = np.abs(weights) > 1e-19

    def psi(x: Array) -> Array:
        terms = zip(weights[kept], np.exp(logs[kept]), strict=True)
        ahead = sum(weight * np.exp(1j * omega * np.abs(x)) for weight, omega in terms)
        return np.where(x < 0, np.conj(ahead), ahead)

    return ContinuousWavelet(psi, spectrum, name=name)


@lru_cache(maxsize=32)
def _build(wavelet: str | Wavelet) -> ContinuousWavelet:
    if isinstance(wavelet, Wavelet):
        return _Refinable(wavelet)
    name, number = wavelet, r"(\d+\.?\d*)"
    if name == "mexh":
        return _gaussian(name, 2, math.sqrt(2))
    if re.fullmatch("gaus[1-8]", name):
        return _gaussian(name, int(name[-1]))
    if name == "morl":
        psi, spectrum = _morlet(5, 2, 1)
        return ContinuousWavelet(
            lambda x: psi(x).real, lambda omega: (spectrum(omega) + spectrum(-omega)) / 2, name=name
        )
    if found := re.fullmatch(f"morlet{number}?", name):
        carrier = float(found[1] or 6)
        if not 1 <= carrier <= 50:
            raise ValueError(f"the carrier of {name!r} is out of range. Use morlet1 to morlet50.")
        energy = 1 + math.exp(-(carrier**2)) - 2 * math.exp(-0.75 * carrier**2)
        return ContinuousWavelet(*_morlet(carrier, 2, (np.pi * energy**2) ** -0.25), name=name)
    if found := re.fullmatch(f"cmor{number}-{number}", name):
        spread, cycles = float(found[1]), float(found[2])
        if not (0.01 <= cycles <= 100 and 0.1 <= cycles * math.sqrt(spread) <= 12):
            raise ValueError(
                f"{name!r} is out of range. In 'cmorB-C', keep C from 0.01 to 100 and C √B from "
                "0.1 to 12, as in 'cmor1.5-1.0'."
            )
        return ContinuousWavelet(
            *_morlet(2 * np.pi * cycles, spread, (np.pi * spread) ** -0.5), name=name
        )
    if found := re.fullmatch(f"morse(?:{number}-{number})?", name):
        gamma, beta = float(found[1] or 3), float(found[2] or 20)
        if not (1 <= gamma <= 10 and 1 <= beta <= 100):
            raise ValueError(
                f"{name!r} is out of range. In 'morseG-B', keep γ from 1 to 10 and β from 1 to "
                "100, as in 'morse3-20'."
            )
        return _morse(name, gamma, beta)
    if not name.startswith(("db", "daub", "cdf")):  # those have spellings and advice of their own
        refuse_near_miss(name)
        name = choose(name, [*_EXAMPLES, *wavelet_names()], "wavelet")
    return _Refinable(named(name))


def continuous_wavelet(name: Any) -> ContinuousWavelet:
    """The wavelet of this name for the continuous transform.

    Parameters
    ----------
    name : str, Wavelet or ContinuousWavelet
        - "morlet": exp(6ix − x²/2), complex, of norm 1. "morlet12" has the carrier exp(12ix), and
          so tells frequencies apart twice as well and times half as well.
        - "morse", or "morseG-B" with other γ and β than "morse3-20": the spectrum ω^β exp(−ω^γ) on
          ω > 0 alone, of norm 1 (J. M. Lilly and S. C. Olhede, IEEE Transactions on Signal
          Processing 60(11), 2012). However short it is, it has no negative frequencies. MATLAB's
          time-bandwidth product is γβ, and "morse1-4" is Paul's wavelet of order 4.
        - "mexh": the Mexican hat (1 − x²) exp(−x²/2), of norm 1.
        - "gaus1" to "gaus8": derivatives of exp(−x²), of norm 1, with 1 to 8 vanishing moments.
        - "morl" and "cmorB-C", such as "cmor1.5-1.0": the Morlet wavelets of PyWavelets,
          cos(5x) exp(−x²/2) and exp(2πiCx − x²/B) / √(πB).
        - Any discrete wavelet, for its ψ.

        Every Morlet wavelet has the small multiple of its bell taken off that makes its mean zero.

    Examples
    --------
    >>> wl.continuous_wavelet("mexh")
    ContinuousWavelet('mexh', real, frequency 0.2251)
    >>> wl.continuous_wavelet("morlet").box
    HeisenbergBox(x = 0 ± 0.7071, ω = 6 ± 0.7071, area 2)
    """
    if isinstance(name, ContinuousWavelet):
        return name
    if hasattr(name, "filter_bank"):
        name = named(name)
    elif hasattr(name, "complex_cwt"):  # from PyWavelets, where B and C may have been set since
        cmor = name.name.startswith("cmor")
        name = f"cmor{name.bandwidth_frequency:g}-{name.center_frequency:g}" if cmor else name.name
    if not isinstance(name, str | Wavelet):
        raise TypeError(
            f"the wavelet is of type {type(name).__name__}. Give a name such as 'mexh', a "
            "wl.Wavelet or a wl.ContinuousWavelet."
        )
    w = _build(name.strip().lower() if isinstance(name, str) else name)
    w.__dict__["_recipe"] = continuous_wavelet, (name,)
    return w
