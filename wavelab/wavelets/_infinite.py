"""A wavelet with an infinite filter, given by its spectrum (Jawerth and Sweldens, §7).

Each gives φ̂ and the responses H and G of φ̂(2ω) = H(ω) φ̂(ω) and ψ̂(2ω) = G(ω) φ̂(ω). With
Δ(ω) = H(ω) G(ω + π) − H(ω + π) G(ω), the duals follow by Cramer's rule, (28) and (29):

    conj H̃(ω) = G(ω + π) / Δ(ω)        conj G̃(ω) = −H(ω + π) / Δ(ω)

All filters are real, so conj H(ω) is written H(−ω), which also holds off the real axis.
"""

from functools import cache
from math import comb, factorial
from typing import Any

import numpy as np

from wavelab._inputs import Array, admit_points, frozen, switch, whole
from wavelab.wavelets._wavelet import Wavelet

_REACH = 1024  # beyond it, every function here but Shannon's is below rounding


class SpectralWavelet(Wavelet):
    """A wavelet with an infinite filter. As it stands it is orthogonal, with G from (19)."""

    compact = False
    # φ and ψ are held as splines of order `_order` with knots 2^−`_scale` apart.
    _order: int
    _scale: int
    # The x about which φ and ψ are symmetric.
    centres: tuple[float, float] = (0.0, 0.5)

    def __init__(self, name: str, **fields: Any) -> None:
        self.__dict__.update(name=name, **fields)

    @property
    def orthogonal(self) -> bool:
        return True

    @property
    def derivatives(self) -> int:
        """How many can be evaluated: a spline's continuous ones, or four if there is no end."""
        return self._order - 2 if np.isfinite(self.sobolev(False)) else 4

    def low(self, omega: Array) -> Array:
        raise NotImplementedError

    def high(self, omega: Array) -> Array:
        return -np.exp(-1j * omega) * self.low(np.pi - omega)

    def spectrum(self, omega: Array, dual: bool) -> Array:
        """φ̂, or its dual."""
        raise NotImplementedError

    def sobolev(self, dual: bool) -> float:
        # φ̂ is a B-spline's transform times a periodic function, so it decays as that does.
        return self._order - 0.5

    def bracket(self, omega: Array, first: bool, second: bool) -> Array:
        """Σ φ̂(ω + 2πk) conj φ̂(ω + 2πk), where either factor may be the dual."""
        omega = (omega + np.pi) % (2 * np.pi) - np.pi
        return self._aliases(omega, first, second)

    def _aliases(self, omega: Array, first: bool, second: bool) -> Array:
        # Only a power of sinc changes with k, and Poisson's formula sums that.
        m = round(self.sobolev(first) + self.sobolev(second) + 1)
        term = self.spectrum(omega, first) * self.spectrum(omega, second).conj()
        return term * bspline_symbol(m, omega) / np.sinc(omega / (2 * np.pi)) ** m

    def masks(self, omega: Array, dual: bool) -> Array:
        """H and G, or their duals."""
        if not dual or self.orthogonal:
            return np.array([self.low(omega), self.high(omega)])
        (H, G), (H_pi, G_pi) = self.masks(-omega, False), self.masks(np.pi - omega, False)
        return np.array([G_pi, -H_pi]) / (H * G_pi - H_pi * G)

    def centred_masks(self, omega: Array, dual: bool) -> Array:
        """The masks as the transform uses them, moved so that coefficients lie over their samples.

        a[k] is then centred on sample 2k + c and d[k] on 2k + 1 − c, with c = centres[0] % 1.
        """
        phi, psi = np.floor(self.centres)
        masks = self.masks(omega, dual)
        if phi or psi:
            masks *= np.exp(1j * np.multiply.outer([phi, 2 * psi - phi], omega))
        return masks

    def tap_moments(self, count: int, dual: bool, about: float) -> Array:
        """Σ f[k] (k − about)^p / √2 for both filters, by Cauchy's integral round ω = 0."""
        radii = np.array([[1.0], [self._radius()]])
        circles = radii * np.exp(2j * np.pi * np.arange(256) / 256)
        values = self.masks(1j * circles, dual)[[0, 1], [0, 1]] * np.exp(-about * circles)
        series = np.fft.fft(values).real[:, :count] / 256 / radii ** np.arange(count)
        return series * [float(factorial(p)) for p in range(count)]

    def _radius(self) -> float:
        """How far from 0 the function G is safely analytic."""
        return 1.0

    def _responses(self, omega: Array) -> Array:
        primal = self.masks(omega, False)
        dual = primal if self.orthogonal else self.masks(omega, True)
        return np.concatenate([dual.conj(), primal])

    def phi(self, x: Any, *, dual: bool = False, derivative: int = 0) -> Any:
        return self._at(x, False, dual, derivative)

    def psi(self, x: Any, *, dual: bool = False, derivative: int = 0) -> Any:
        return self._at(x, True, dual, derivative)

    def _at(self, x: Any, psi: bool, dual: bool, derivative: int) -> Any:
        x, dual = admit_points(x), switch(dual, "dual")
        if self.sobolev(dual) <= 0:
            raise ValueError(
                f"the duals of {self.name} are sums of Dirac impulses, and have no point values. "
                "Look at their Fourier transforms, with wl.phi_hat and wl.psi_hat."
            )
        derivative = whole(derivative, f"the derivative of {self.name}", 0, self.derivatives)
        values = np.asarray(self._values(x.astype(float), psi, dual, derivative), x.dtype)
        return values if values.ndim else values.item()

    def _values(self, x: Array, psi: bool, dual: bool, derivative: int) -> Array:
        from scipy.interpolate import BSpline

        c, first, r, m = bspline_series(self, psi, dual)
        knots = np.ldexp(np.arange(len(c) + 3 * m) + first - m, -r)
        spline = BSpline(knots, np.pad(c, m), m - 1, extrapolate=False)
        return np.nan_to_num(spline(x, derivative))


@cache
def bspline_series(w: SpectralWavelet, psi: bool, dual: bool) -> tuple[Array, int, int, int]:
    """c, first, r and m of f(x) = Σ c[n] N_m(2^r x − first − n), where f is φ, ψ or a dual.

    Then f̂(2^r ω) = ĉ(ω) N̂_m(ω) / 2^r. It is exact for splines, and for Meyer right to rounding.
    """
    r, m = w._scale, w._order if w.sobolev(dual) > 0 else 0
    omega = 2 * np.pi * np.fft.rfftfreq(2 * _REACH << r)
    half = 2 ** (r - 1) * omega
    f_hat = w.masks(half, dual)[int(psi)] * w.spectrum(half, dual)
    c = np.fft.fftshift(np.fft.irfft(f_hat / _bspline_hat(m, omega))) * 2**r
    # What stands far out is the rounding of the FFT.
    noise = max(4 * np.abs(c[: len(c) // 8]).max(), 4e-16 * np.abs(c).max())
    first, last = np.flatnonzero(np.abs(c) > noise)[[0, -1]]
    return frozen(c[first : last + 1].copy()), int(first) - len(c) // 2, r, m


def _bspline_hat(m: int, omega: Array) -> Array:
    return np.exp(-0.5j * m * omega) * np.sinc(omega / (2 * np.pi)) ** m


@cache
def bspline_samples(m: int) -> list[float]:
    """N_m at its centre and the integers after it, for even m, from exact integers."""
    return [
        sum((-1) ** i * comb(m, i) * (k - i) ** (m - 1) for i in range(k)) / factorial(m - 1)
        for k in range(m // 2, 0, -1)
    ]


def bspline_symbol(m: int, omega: Array) -> Array:
    """Σ N_m(l + m/2) exp(−ilω), for even m. That of order 2m is F of order m."""
    first, *others = bspline_samples(m)
    return np.polynomial.chebyshev.chebval(np.cos(omega), [first, *(2 * v for v in others)])
