"""The families that are built in the frequency domain (Jawerth and Sweldens, §10).

Shannon and Meyer choose φ̂ outright. The spline families take the transform of the B-spline N_m
and divide it by a periodic function, which changes the basis and keeps the space V₀: by 1 for
Chui and Wang, by √F for Battle and Lemarié, by Σ N_m(l) exp(−ilω) for the cardinal interpolants.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.wavelets._infinite import SpectralWavelet, bspline_samples, bspline_symbol
from wavelab.wavelets._wavelet import Wavelet


class Meyer(SpectralWavelet):
    """φ̂ falls from 1 to 0 between 2π/3 and 4π/3, along an infinitely smooth ramp."""

    _order, _scale = 14, 5

    def spectrum(self, omega: Array, dual: bool) -> Array:
        height = np.asarray(2 - np.abs(omega) * 1.5 / np.pi)
        values, ramp = np.array(height >= 1, float), (height > 0) & (height < 1)
        t = height[ramp]
        values[ramp] = np.sin(np.pi / 4 * (1 + np.tanh((1 / (1 - t) - 1 / t) / 2)))
        return values

    def low(self, omega: Array) -> Array:
        return self.spectrum(2 * omega - 4 * np.pi * np.rint(omega / (2 * np.pi)), False)

    def sobolev(self, dual: bool) -> float:
        return np.inf

    def _aliases(self, omega: Array, first: bool, second: bool) -> Array:
        return np.sum([self.spectrum(omega + 2 * np.pi * k, first) ** 2 for k in (-1, 0, 1)], 0)

    def tap_moments(self, count: int, dual: bool, about: float) -> Array:
        # Near ω = 0, H is 1 and G is 0.
        return np.array([(-about) ** np.arange(count), np.zeros(count)])


class Shannon(Meyer):
    """φ(x) = sin(πx) / (πx): Meyer's ramp made a cliff."""

    def spectrum(self, omega: Array, dual: bool) -> Array:
        # On the cliff itself √½ keeps (17), and so the transform of any length orthogonal.
        inside = np.pi - np.abs(omega)
        return np.where(np.abs(inside) < 1e-12, np.sqrt(0.5), inside > 0)

    def _values(self, x: Array, psi: bool, dual: bool, derivative: int) -> Array:
        if not psi:
            return _sinc(x, derivative)
        return _sinc(x - 0.5, derivative) - 2 ** (derivative + 1) * _sinc(2 * x - 1, derivative)


def _sinc(x: Array, derivative: int) -> Array:
    """Differentiate ½ ∫ exp(iπxt) dt over [−1, 1], with tⁿ written in Legendre polynomials."""
    if derivative == 0:
        return np.asarray(np.sinc(x))
    from scipy.special import spherical_jn

    total = np.zeros_like(x)
    for l, c in enumerate(np.polynomial.legendre.poly2leg([0] * derivative + [1])):
        total += (c * 1j ** (l + derivative)).real * spherical_jn(l, np.pi * np.abs(x))
    return np.pi**derivative * np.where(x < 0, (-1) ** derivative, 1) * total


class _Spline(SpectralWavelet):
    """φ̂ is the transform of a B-spline about `centres[0]`, divided by a periodic function."""

    _scale = 1

    def _divisor(self, omega: Array) -> Array:
        return np.ones_like(omega)

    def _F(self, omega: Array) -> Array:
        return bspline_symbol(2 * self._order, omega)

    def spectrum(self, omega: Array, dual: bool) -> Array:
        centred = np.sinc(omega / (2 * np.pi)) ** self._order
        return np.exp(-1j * self.centres[0] * omega) * centred / self._divisor(omega)

    def low(self, omega: Array) -> Array:
        binomial = np.exp(-1j * self.centres[0] * omega) * np.cos(omega / 2) ** self._order
        return binomial * self._divisor(omega) / self._divisor(2 * omega)


class BattleLemarie(_Spline):
    """The B-spline made orthogonal to its shifts by (20): divide its transform by √F."""

    def _divisor(self, omega: Array) -> Array:
        return np.sqrt(self._F(omega))

    def _radius(self) -> float:
        # G holds √F(ω + π), which branches at the zeros of F just off the real axis.
        first, *others = bspline_samples(2 * self._order)
        cosines = np.polynomial.chebyshev.chebroots([first / 2, *others])
        return min(1.0, 0.8 * float(np.arccosh(np.abs(cosines).min())))


class ChuiWang(_Spline):
    """φ is the B-spline on [0, m], ψ the spline on [0, 2m − 1] orthogonal to its shifts."""

    @property
    def orthogonal(self) -> bool:
        return False

    def high(self, omega: Array) -> Array:
        shift = np.exp(-2j * (self._order - 1) * omega)
        return shift * super().high(omega) * self._F(omega + np.pi)

    def spectrum(self, omega: Array, dual: bool) -> Array:
        return super().spectrum(omega, dual) / (self._F(omega) if dual else 1)


class CardinalSpline(_Spline):
    """The spline that is 1 at 0 and 0 at the other integers, with ψ(x) = φ(2x − 1)."""

    @property
    def orthogonal(self) -> bool:
        return False

    def _divisor(self, omega: Array) -> Array:
        return bspline_symbol(self._order, omega)

    def high(self, omega: Array) -> Array:
        return np.exp(-1j * omega) / 2

    def spectrum(self, omega: Array, dual: bool) -> Array:
        return np.ones_like(omega, complex) if dual else super().spectrum(omega, dual)

    def sobolev(self, dual: bool) -> float:
        return -0.5 if dual else super().sobolev(dual)


def _deslauriers_dubuc(name: str, N: int) -> Wavelet:
    """Keep the samples, and fill each midpoint from the polynomial through N neighbours.

    This is the autocorrelation of db(N/2). φ is 1 at x = N − 1, the middle of its support.
    """
    nodes = np.arange(1 - N, N, 2)
    mask = np.zeros(2 * N)
    mask[::2] = [np.prod(nodes[nodes != k] / (nodes[nodes != k] - k)) for k in nodes]
    mask[N - 1] = 1
    impulse, root = np.eye(2 * N)[N], np.sqrt(2)
    dec_hi = root * (2 * np.roll(impulse, -1) - mask)
    return Wavelet(mask / root, root * impulse, rec_hi=impulse / root, dec_hi=dec_hi, name=name)


def _families() -> dict[str, Callable[[], Wavelet]]:
    table: dict[str, Callable[[str], Wavelet]] = {"shannon": Shannon, "meyer": Meyer}
    for m in range(1, 9):
        orthogonal: Any = partial(BattleLemarie, _order=m, centres=(m % 2 / 2, 0.5))
        semiorthogonal: Any = partial(ChuiWang, _order=m, centres=(m / 2, m - 0.5))
        if m == 1:  # both constructions give Haar's finite filters
            orthogonal = semiorthogonal = lambda name: Wavelet([np.sqrt(0.5)] * 2, name=name)
        table[f"battle-lemarie{m}"] = orthogonal
        table[f"chui-wang{m}"] = table[f"bspline{m}"] = semiorthogonal
    for N in range(2, 14, 2):
        table[f"deslauriers-dubuc{N}"] = partial(_deslauriers_dubuc, N=N)
    table["cardinal-spline2"] = table["deslauriers-dubuc2"]  # the hat already interpolates
    for m in range(4, 10, 2):
        table[f"cardinal-spline{m}"] = partial(CardinalSpline, _order=m)
    return {name: partial(make, name) for name, make in table.items()}


FAMILIES = _families()
